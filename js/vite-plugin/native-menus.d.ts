// The types of menus, the tray and shortcuts.

export type MenuRole =
  | 'separator'
  | 'undo'
  | 'redo'
  | 'cut'
  | 'copy'
  | 'paste'
  | 'pasteAndMatchStyle'
  | 'delete'
  | 'selectAll'
  | 'reload'
  | 'forceReload'
  | 'togglefullscreen'
  | 'minimize'
  | 'zoom'
  | 'close'
  | 'quit'
  | 'about'
  // Whole menus.
  | 'fileMenu'
  | 'editMenu'
  | 'viewMenu'
  | 'windowMenu'
  | 'window'
  | 'help'
  // Left out except on macOS.
  | 'appMenu'
  | 'hide'
  | 'hideOthers'
  | 'unhide'
  | 'services'
  | 'front';

export interface MenuItem {
  /** `&` stands before the access key, and `&&` is an ampersand. */
  label?: string;
  /** Such as `CmdOrCtrl+Shift+S`. */
  accelerator?: string;
  enabled?: boolean;
  visible?: boolean;
  /** Makes it a checkbox, unless `type` is `radio`. Choosing it changes the mark. */
  checked?: boolean;
  /** Radio items that stand together are one group. */
  type?: 'normal' | 'separator' | 'checkbox' | 'radio' | 'submenu';
  submenu?: MenuItem[];
  /** Gets a copy of the item, with `checked` as it is now. */
  click?(item: MenuItem & { checked: boolean }): void;
  /** Gives it a standard label, accelerator and action, in place of `click`. */
  role?: MenuRole;
}

export interface NativeMenus {
  /** Replaces the menu bar of every window. Null removes it. */
  setApplication(items: MenuItem[] | null): Promise<void>;
  /** Opens a menu at a point of the page, or at the mouse. Resolves when it has closed. */
  popup(items: MenuItem[], at?: { x?: number; y?: number }): Promise<void>;
}

export interface TrayOptions {
  /** A PNG, as an address, an absolute path or bytes. By default the app's icon, or else a ring. */
  icon?: string | ArrayBuffer | ArrayBufferView;
  tooltip?: string;
  menu?: MenuItem[];
  /** Without it a click opens the menu. */
  click?: () => void;
}

export interface TrayIcon {
  /** Changes these options, and keeps the others. */
  update(options: TrayOptions): Promise<void>;
  remove(): Promise<void>;
}

export interface NativeTray {
  /** While a page has an icon, closing its window only hides it, and `focus()` brings it back. */
  create(options?: TrayOptions): Promise<TrayIcon>;
}

export interface NativeShortcuts {
  /** Hears keys whichever program has the focus. Resolves to a function that stops it. */
  register(accelerator: string, listener: () => void): Promise<() => void>;
}
