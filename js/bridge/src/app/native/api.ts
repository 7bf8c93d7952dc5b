// `globalThis.__rvst`: the window, and the desktop around it.
import type { NativeApi } from '../../../../vite-plugin/native.js';
import { document } from '../../dom/document.ts';
import { Window, type WindowCommand } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { setTitle } from '../../html/elements/title.ts';
import { terminalPart } from '../terminal/part.ts';
import { placedWindow } from '../../view/viewport.ts';
import { dialog } from '../../html/window/dialogs.ts';
import { close } from './install.ts';
import { lazily } from '../../host/parts.ts';
import { menuPart } from '../../html/lazy-parts.ts';
import { facade, shared } from '../../web/native/index.ts';

const trayPart = lazily(() => import('./tray.ts'));
const shortcutsPart = lazily(() => import('./shortcuts.ts'));

function finite<T extends Record<string, number>>(numbers: T): T {
  for (const [name, value] of Object.entries(numbers)) {
    if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number.`);
  }
  return numbers;
}

const tell = (command: WindowCommand) => void call(Window.change, command);

export const api: NativeApi = {
  disableDecorations: () => tell('disableDecorations'),
  enableDecorations: () => tell('enableDecorations'),
  startDragging: () => tell('startDragging'),
  minimize: () => tell('minimize'),
  maximize: () => tell('maximize'),
  focus: () => tell('focus'),
  setTitle: (title) => setTitle(document, `${title}`),
  setSize: (width, height) => tell({ setSize: finite({ width, height }) }),
  setMinSize: (width, height) => tell({ setMinSize: finite({ width, height }) }),
  setPosition: (x, y) => tell({ setPosition: finite({ x, y }) }),
  setResizable: (enabled) => tell({ setResizable: { enabled: !!enabled } }),
  setFullscreen: (enabled) => tell({ setFullscreen: { enabled: !!enabled } }),
  setAlwaysOnTop: (enabled) => tell({ setAlwaysOnTop: { enabled: !!enabled } }),
  windowState() {
    const { maximized = false, minimized = false, fullscreen = false } = placedWindow() ?? {};
    return { maximized, minimized, fullscreen };
  },
  close,
  ...shared,
  dialog,
  menu: facade(menuPart, ['setApplication', 'popup']),
  tray: facade(trayPart, ['create']),
  shortcuts: facade(shortcutsPart, ['register']),
  terminal: terminalPart.loaded?.terminal,
};
