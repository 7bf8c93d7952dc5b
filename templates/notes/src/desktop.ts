// The menus and the tray icon.
import { menu, rvst, tray, type MenuItem } from '@rvst/vite-plugin/native';
import { chooseFolder, create, openSettings, reveal, trash } from './actions';
import { folderOf } from './lib/paths';
import { library, type Row } from './state/library.svelte';
import { changeSettings } from './state/settings.svelte';

function itemsFor(path: string): MenuItem[] {
  const enabled = !!path;
  return [
    { label: '&Rename', accelerator: 'F2', enabled, click: () => (library.renaming = path) },
    { label: 'Show in File &Manager', enabled, click: () => reveal(path) },
    { label: 'Move to &Trash', enabled, click: () => trash(path) },
  ];
}

export function showMenuBar(path: string, showsPreview: boolean, focusSearch: () => void) {
  return menu.setApplication([
    {
      label: '&File',
      submenu: [
        { label: '&New Note', accelerator: 'CmdOrCtrl+N', click: () => create('note') },
        { label: 'New &Folder', accelerator: 'CmdOrCtrl+Shift+N', click: () => create('folder') },
        { label: '&Open Folder…', accelerator: 'CmdOrCtrl+O', click: () => chooseFolder() },
        { role: 'separator' },
        ...itemsFor(path),
        { role: 'separator' },
        { label: '&Settings…', accelerator: 'CmdOrCtrl+,', click: openSettings },
        { role: 'close' },
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { label: '&Search Notes', accelerator: 'CmdOrCtrl+Shift+F', click: focusSearch },
        {
          label: '&Preview',
          accelerator: 'CmdOrCtrl+P',
          checked: showsPreview,
          click: ({ checked }) => changeSettings({ showsPreview: checked }),
        },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'help', submenu: [{ role: 'about' }] },
  ]);
}

export function showRowMenu({ path, isFolder }: Row, at: { x: number; y: number }) {
  const within = isFolder ? path : folderOf(path);
  const items: MenuItem[] = [
    { label: '&New Note', click: () => create('note', within) },
    { label: 'New &Folder', click: () => create('folder', within) },
    { role: 'separator' },
  ];
  return menu.popup([...items, ...itemsFor(path)], at);
}

/** Returns the function that takes it away. On a desktop with no tray, closing the window quits. */
export function showTrayIcon(): () => void {
  const created = tray.create({
    tooltip: 'Notes',
    click: rvst.focus,
    menu: [
      { label: 'Show Notes', click: rvst.focus },
      { label: 'New Note', click: () => (rvst.focus(), create('note')) },
      { role: 'separator' },
      { role: 'quit' },
    ],
  });
  const icon = created.catch(() => undefined);
  return () => void icon.then((shown) => shown?.remove());
}
