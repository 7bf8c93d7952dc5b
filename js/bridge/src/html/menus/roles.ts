// What an item with a role looks like, unless the app says otherwise.
import type { MenuItem, MenuRole } from '../../../../vite-plugin/native.js';
import { settings } from '../../host/host.ts';
import { Application } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

const isMac = settings.platform === 'macos';
const MAC_ONLY = ['appMenu', 'hide', 'hideOthers', 'unhide', 'services', 'front'];

const item = (label: string, accelerator?: string) => () => ({ label, accelerator });
const named = (verb: string, accelerator?: string) => () => ({
  label: `${verb} ${call(Application.describe).name.replaceAll('&', '&&')}`.trim(),
  accelerator,
});
const menu = (label: string, roles: string) => () => ({
  label,
  submenu: roles
    .split(' ')
    .map((role) => ({ role: (role === '-' ? 'separator' : role) as MenuRole })),
});

const ROLES: Record<MenuRole, () => MenuItem> = {
  separator: () => ({ type: 'separator' }),
  undo: item('&Undo', 'CmdOrCtrl+Z'),
  redo: item('&Redo', settings.platform === 'windows' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z'),
  cut: item('Cu&t', 'CmdOrCtrl+X'),
  copy: item('&Copy', 'CmdOrCtrl+C'),
  paste: item('&Paste', 'CmdOrCtrl+V'),
  pasteAndMatchStyle: item('Paste as Plain Te&xt', 'CmdOrCtrl+Shift+V'),
  delete: item('&Delete'),
  selectAll: item('Select &All', 'CmdOrCtrl+A'),
  reload: item('&Reload', 'CmdOrCtrl+R'),
  forceReload: item('F&orce Reload', 'CmdOrCtrl+Shift+R'),
  togglefullscreen: item('&Full Screen', isMac ? 'Ctrl+Cmd+F' : 'F11'),
  minimize: item('&Minimize', 'CmdOrCtrl+M'),
  zoom: item(isMac ? 'Zoom' : 'Ma&ximize'),
  close: item('&Close Window', 'CmdOrCtrl+W'),
  quit: isMac
    ? named('Quit', 'Cmd+Q')
    : settings.platform === 'windows'
      ? item('E&xit')
      : item('&Quit', 'Ctrl+Q'),
  about: named('&About'),
  hide: named('Hide'),
  hideOthers: item('Hide Others'),
  unhide: item('Show All'),
  services: item('Services'),
  front: item('Bring All to Front'),
  appMenu: () => ({
    ...menu('', 'about - services - hide hideOthers unhide - quit')(),
    ...named('')(),
  }),
  fileMenu: menu('&File', isMac ? 'close' : 'quit'),
  editMenu: menu('&Edit', 'undo redo - cut copy paste delete - selectAll'),
  viewMenu: menu('&View', 'reload - togglefullscreen'),
  windowMenu: menu('&Window', isMac ? 'minimize zoom - front' : 'minimize zoom close'),
  window: () => ({ label: '&Window', submenu: [] }),
  help: () => ({ label: '&Help', submenu: [] }),
};

/** Fills in what the item's role gives. Roles that this system lacks become invisible. */
export function withRole(given: MenuItem): MenuItem {
  if (given.role === undefined) return given;
  const roles = Object.keys(ROLES) as MenuRole[];
  const role = roles.find((each) => each.toLowerCase() === `${given.role}`.toLowerCase());
  if (!role) throw new TypeError(`A menu has no role '${given.role}'. It has ${roles.join(', ')}.`);
  const own = Object.entries(given).filter(([, value]) => value !== undefined);
  const isLacking = !isMac && MAC_ONLY.includes(role);
  return isLacking ? { visible: false } : { ...ROLES[role](), ...Object.fromEntries(own), role };
}
