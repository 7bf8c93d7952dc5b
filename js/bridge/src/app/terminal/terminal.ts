// `__rvst.terminal`, and what a terminal sends that a window does not.
import type { NativeTerminal, TerminalStream } from '../../../../vite-plugin/native.js';
import { beginShowing } from '../lifecycle.ts';
import { document } from '../../dom/document.ts';
import { idOf } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { type Embedding, settings } from '../../host/host.ts';
import type { Method } from '../../host/method.ts';
import { flush } from '../../host/op-buffer.ts';
import { type RawKey, Terminal } from '../../host/protocol/index.ts';
import { call, onMessage, query } from '../../host/services.ts';
import { handleInput } from '../../html/input/index.ts';
import { onUncaught } from '../../base/loop/errors.ts';
import { hurryFrame, onFrame, setFrameRate } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { encodeText } from '../../web/encoding.ts';
import { viewport } from '../../view/viewport.ts';
import { CELL, resizeInCells } from './cells.ts';
import { editingPart } from '../../html/lazy-parts.ts';
import { closeWindow, requestClose } from '../../html/window/unload.ts';

/** The status with which a shell reports Ctrl+C. */
const INTERRUPTED = 130;

let stream: TerminalStream | undefined;
let isOpen = false;
let endsOnErrors = true;
let embedding: Embedding | undefined;
let loaded: Promise<void> = Promise.resolve();
let announceOpen = () => {};
let heights: Node | undefined;
const dataListeners = new Set<(bytes: Uint8Array) => void>();

function drain(): void {
  const text = stream && call(Terminal.takeOutput);
  if (text) stream!.write(text);
}

function tell<Args extends unknown[]>(method: Method<Args, void>, ...args: NoInfer<Args>): void {
  query<Args, void>(method, ...args);
  drain();
}

/** A full-screen page fills the terminal, and an inline one is as high as its content. */
function setHeight(height: string): void {
  heights ??= document.head!.appendChild(document.createElement('style'));
  heights.textContent = `@layer rvst-window{html,body{height:${height}}}`;
}

export const terminal: NativeTerminal = {
  get columns() {
    return viewport.width / CELL.width;
  },
  get rows() {
    return viewport.height / CELL.height;
  },
  get isInteractive() {
    return settings.terminal === 'tty';
  },
  get wantsScreenReader() {
    return call(Terminal.wantsScreenReader);
  },
  open({ fullscreen = true, mouse = true, maxFps = 60, output } = {}) {
    if (!(maxFps > 0)) throw new RangeError('maxFps must be more than zero.');
    [stream, isOpen] = [output, true];
    if (output) resizeInCells(output.columns ?? terminal.columns, output.rows ?? terminal.rows);
    setHeight(fullscreen ? '100%' : 'auto');
    setFrameRate(maxFps);
    tell(Terminal.open, !!fullscreen, !!mouse, output ? terminal.rows : null);
    embedding?.keepAlive?.(true);
    beginShowing();
    announceOpen();
  },
  release() {
    isOpen = false;
    tell(Terminal.release);
  },
  end() {
    // Code that awaits the app's end runs first, and may open the terminal again.
    const finish = () => {
      if (isOpen) return;
      if (embedding) embedding.keepAlive?.(false);
      else if (settings.terminal !== 'headless') closeWindow();
    };
    void loaded.then(() => queueTask(() => queueTask(finish)));
  },
  write: (text) => tell(Terminal.write, `${text}`),
  writeError: (text) => tell(Terminal.writeError, `${text}`),
  printable: (text) => call(Terminal.printable, `${text}`),
  printElement(element) {
    flush();
    const node = idOf(element as Node);
    if (node > 0) tell(Terminal.printElement, node);
  },
  setRawMode: (enabled) => tell(Terminal.setRawMode, !!enabled),
  feed: (input) => void call(Terminal.feed, typeof input === 'string' ? encodeText(input) : input),
  resizeOutput(columns, rows) {
    resizeInCells(columns, rows);
    tell(Terminal.resizeStream, terminal.rows);
  },
  onData(listener) {
    dataListeners.add(listener);
    return () => void dataListeners.delete(listener);
  },
};

/** Ctrl+C asks to close the app. If the app refuses, it is a key like any other. */
function interrupt(key: RawKey): void {
  if (requestClose(INTERRUPTED)) return;
  handleInput({ type: 'keyDown', ...key });
  handleInput({ type: 'keyUp', ...key });
  hurryFrame();
}

/** For `rvst dev`, which shows an error and waits for the next edit. */
export function surviveErrors(): void {
  endsOnErrors = false;
}

/** Returns when the app can be driven: once it has loaded, or has opened the terminal. */
export function installTerminal(load: Promise<void>, host?: Embedding): Promise<void> {
  [loaded, embedding] = [load, host];
  onFrame('present', drain);
  onMessage('interrupt', interrupt);
  onMessage('paste', (text) => {
    fromEventLoop(() => editingPart().paste(text));
    hurryFrame();
  });
  onMessage('typed', (bytes) => {
    for (const listener of dataListeners) listener(Uint8Array.from(bytes));
  });
  // The picture would hide the message, so an error ends the app as it ends any other command.
  onUncaught(() => {
    if (endsOnErrors && settings.terminal !== 'headless') queueTask(() => closeWindow(1));
  });
  return Promise.race([load, new Promise<void>((resolve) => (announceOpen = resolve))]);
}
