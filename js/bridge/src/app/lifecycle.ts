// Shows the page's frames, and passes on what its window says.
import { setPageVisible } from '../html/window/load.ts';
import { Page, type RawInput, type Viewport, Window } from '../host/protocol/index.ts';
import { call, onMessage, query } from '../host/services.ts';
import { handleInput } from '../html/input/index.ts';
import {
  hurryFrame,
  onFrame,
  requestFrame,
  requestNextFrame,
  runFrame,
  setFrameRate,
} from '../base/loop/frames.ts';
import { cancelTask, queueTask, type Task } from '../base/loop/tasks.ts';
import { settings } from '../host/host.ts';
import { placedWindow, setViewport } from '../view/viewport.ts';
import { closeWindow, requestClose, stage } from '../html/window/unload.ts';

let showing = false;
let hasShown = false;
let nextPicture: Task | undefined;

/** Makes frames as often as the window's screen shows them. A test's frames must not depend on that. */
function followScreen(): void {
  const rate = !settings.headless && settings.clock === 'real' && placedWindow()?.refreshRate;
  if (rate) setFrameRate(rate);
}

/** Lets frames reach the window, which shows nothing of an app that has not mounted yet. */
export function beginShowing(): void {
  showing = true;
  followScreen();
  requestFrame();
}

function present(time: number): void {
  if (!showing) return;
  hasShown = true;
  const delay = query(Page.present, time);
  if (nextPicture) cancelTask(nextPicture);
  nextPicture = delay === null ? undefined : queueTask(requestFrame, delay);
}

function onInput(input: RawInput): void {
  if (stage !== 'active') return;
  // A window that opens under the mouse hears of it at once, which its first picture need not wait for.
  if (showing && !hasShown) runFrame();
  handleInput(input);
  // A press is answered at once. Movement comes in floods, and waits for the next frame.
  if (input.type !== 'mouseMove' && input.type !== 'wheel' && input.type !== 'touch') hurryFrame();
}

export function installLifecycle(): void {
  onFrame('present', present);
  onMessage('input', onInput);
  onMessage('viewport', (viewport) => {
    resize(viewport);
    hurryFrame();
  });
  onMessage('refreshRate', followScreen);
  onMessage('visible', setPageVisible);
  onMessage('repaint', requestNextFrame);
  onMessage('closeRequested', () => requestClose());
  // The user must see a page that refuses, though it be in the tray.
  onMessage('quitRequested', () => requestClose(0, true) || call(Window.change, 'focus'));
  onMessage('quit', (graceMs) => closeWindow(0, graceMs ?? undefined));
}

/** Gives the engine and the page a new viewport. */
export function resize(viewport: Viewport): void {
  call(Page.setViewport, viewport);
  setViewport(viewport);
}
