// `__rvst.menu`, and the menu that text has of itself.
import type { MenuItem } from '../../../../vite-plugin/native.js';
import { settings } from '../../host/host.ts';
import { Menus, type RawInput } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { runJob, unheld } from '../../web/native/jobs.ts';
import { activeEditor } from '../editing/active-editor.ts';
import { hasSelectedContent } from '../editing/selection-state.ts';
import { record } from '../window/native-calls.ts';
import { Menu } from './items.ts';

type Point = [x: number, y: number] | null;

let application: Menu | undefined;
let openPopup: Menu | undefined;

/** On macOS the first menu is the app's own, whatever it holds. */
function withAppMenu(items: MenuItem[]): MenuItem[] {
  if (settings.platform !== 'macos' || !Array.isArray(items)) return items;
  const hasQuit = items[0]?.submenu?.some((item) => item.role === 'quit');
  const isOwn = items[0]?.role === 'appMenu' || (hasQuit && !/^&?File$/.test(`${items[0]?.label}`));
  return isOwn ? items : [{ role: 'appMenu' }, ...items];
}

export async function setApplication(items: MenuItem[] | null): Promise<void> {
  const show = () => void call(Menus.setApplication, menu.items);
  const menu: Menu = new Menu(withAppMenu(items ?? []), show, application);
  menu.show();
  application = menu.replace(application);
}

async function open(menu: Menu, at: Point): Promise<void> {
  openPopup = menu.replace();
  try {
    await runJob((job) => call(Menus.popup, job, menu.items, at), unheld);
  } finally {
    if (openPopup === menu) openPopup = undefined;
    menu.release();
  }
}

export async function popup(items: MenuItem[], at?: { x?: number; y?: number }): Promise<void> {
  const { x, y } = at ?? {};
  const isPlaced = x !== undefined || y !== undefined;
  if (isPlaced && !(Number.isFinite(x) && Number.isFinite(y)))
    throw new TypeError('x and y must be finite numbers.');
  const menu = new Menu(items);
  record('popupMenu', ...(isPlaced ? [{ x, y }] : []));
  await open(menu, isPlaced ? [x!, y!] : null);
}

/** The default action of `contextmenu`, in an editor or with text selected. */
export function openTextMenu(isInEditor: boolean, at: Point): void {
  const editor = isInEditor ? activeEditor() : undefined;
  const canCopy = editor ? !editor.isCollapsed && !editor.isSecret : hasSelectedContent();
  // A listener may have opened its own without preventing this one.
  if (openPopup || !(editor || canCopy)) return;
  const items: MenuItem[] = [
    { role: 'cut', visible: !!editor, enabled: canCopy && !editor?.isReadOnly },
    { role: 'copy', enabled: canCopy },
    { role: 'paste', visible: !!editor, enabled: !editor?.isReadOnly },
    { role: 'separator' },
    { role: 'selectAll', visible: !!editor },
  ];
  void open(new Menu(items), at);
}

/** With no window a popup is only data, which a press closes. Returns whether that is all it does. */
export function dismissUnseen(input: RawInput): boolean {
  if (!openPopup || (input.type !== 'mouseDown' && input.type !== 'keyDown')) return false;
  openPopup = undefined;
  call(Menus.dismiss);
  return input.type === 'keyDown' && input.key === 'Escape';
}
