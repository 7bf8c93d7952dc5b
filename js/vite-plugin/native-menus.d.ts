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
  /** Plain text. `&` stands before the access key, so write `&&` for an ampersand. */
  label?: string;
  /** The keys that choose the item while the menu is closed, such as `CmdOrCtrl+Shift+S`. */
  accelerator?: string;
  /** It is true by default. */
  enabled?: boolean;
  /** It is true by default. */
  visible?: boolean;
  /** Makes the item a checkbox, unless `type` is `radio`. Choosing it changes the mark. */
  checked?: boolean;
  /** Radio items that stand together form one group. */
  type?: 'normal' | 'separator' | 'checkbox' | 'radio' | 'submenu';
  submenu?: MenuItem[];
  /** Runs in the page that made the menu, and gets a copy of the item with its new `checked`. */
  click?(item: MenuItem & { checked: boolean }): void;
  /**
   * Gives the item a standard label, accelerator and action, in place of `click`. The action
   * applies to the window that the menu is used in.
   */
  role?: MenuRole;
}

/** Shows the menu bar and context menus. */
export interface NativeMenus {
  /**
   * Gives every window this menu bar. Call it again to change the bar, or with null to remove it.
   */
  setApplication(items: MenuItem[] | null): Promise<void>;
  /** Opens a menu at a point of the page, or else at the mouse. Resolves when it has closed. */
  popup(items: MenuItem[], at?: { x?: number; y?: number }): Promise<void>;
}

export interface TrayOptions {
  /**
   * A PNG, as an address such as an import gives, an absolute path or bytes. The default is the
   * app's icon, or else a ring.
   */
  icon?: string | ArrayBuffer | ArrayBufferView;
  tooltip?: string;
  menu?: MenuItem[];
  /** Runs when the user clicks the icon. Without it, a click opens the menu. */
  click?: () => void;
}

export interface TrayIcon {
  /** Changes these options, and keeps the others. */
  update(options: TrayOptions): Promise<void>;
  /** Takes the icon away. */
  remove(): Promise<void>;
}

/** Puts icons in the system's tray. */
export interface NativeTray {
  /** Adds an icon. While a page has one, closing its window only hides the window. */
  create(options?: TrayOptions): Promise<TrayIcon>;
}

/** Registers keyboard shortcuts with the desktop. */
export interface NativeShortcuts {
  /**
   * Calls the listener when the keys are pressed, whichever program has the focus. Resolves to a
   * function that unregisters them.
   */
  register(accelerator: string, listener: () => void): Promise<() => void>;
}
