// Turns the host's messages into tasks, shows frames, and ends the app.
import { setPageVisible, unloadPage } from '../html/window/load.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { windowTarget } from '../base/events/event-target.ts';
import { settings, type Viewport } from '../host/host.ts';
import type { RawInput } from '../host/input-event.ts';
import { call, deliverMessage, onMessage, query } from '../host/services.ts';
import { handleInput } from '../html/input/index.ts';
import { runCallback } from '../base/loop/errors.ts';
import {
  hurryFrame,
  onFrame,
  requestFrame,
  requestNextFrame,
  runFrame,
} from '../base/loop/frames.ts';
import { cancelTask, queueTask, runDueTasks, type Task } from '../base/loop/tasks.ts';
import { resetTimerNesting } from '../base/loop/timers.ts';
import { setViewport } from '../view/viewport.ts';

let ended = false;
let showing = false;
let hasShown = false;
let nextPicture: Task | undefined;

/** Called by the host whenever a message has come or a task is due. */
export function wake(): void {
  if (ended) return;
  for (const [topic, data] of call<[string, unknown][]>('runtime', 'messages')) {
    resetTimerNesting();
    if (!ended) runCallback(() => deliverMessage(topic, data));
  }
  if (!ended) runDueTasks();
  if (settings.tracing) call('runtime', 'turnEnded');
}

/** Ends the app. A message says why it failed. */
export function exit(code: number, message = ''): void {
  if (ended) return;
  ended = true;
  if (!message) runCallback(unloadPage);
  // A terminal keeps the app's last frame.
  (settings.terminal ? query : call)('runtime', 'exit', { code, message });
}

/** Lets frames reach the window, which shows nothing of an app that has not mounted yet. */
export function beginShowing(): void {
  showing = true;
  requestFrame();
}

function present(time: number): void {
  if (!showing) return;
  hasShown = true;
  const delay = query<number | null>('runtime', 'present', { time });
  if (nextPicture) cancelTask(nextPicture);
  nextPicture = delay === null ? undefined : queueTask(requestFrame, delay);
}

function onInput(input: RawInput): void {
  // A window that opens under the mouse hears of it at once, which its first picture need not wait for.
  if (showing && !hasShown) runFrame();
  handleInput(input);
  // A press is answered at once. Movement comes in floods, and waits for the next frame.
  if (input.type !== 'mouseMove' && input.type !== 'wheel' && input.type !== 'touch') hurryFrame();
}

function onCloseRequested(): void {
  if (fromEventLoop(() => fire(windowTarget, 'closerequest', { cancelable: true }))) exit(0);
}

export function installLifecycle(): void {
  onFrame('present', present);
  onMessage('input', onInput);
  onMessage<Viewport>('viewport', (viewport) => {
    resize(viewport);
    hurryFrame();
  });
  onMessage('visible', setPageVisible);
  onMessage('repaint', requestNextFrame);
  onMessage('closeRequested', onCloseRequested);
  onMessage<number>('quit', (code) => exit(code));
}

/** Gives the engine and the page a new viewport. */
export function resize(viewport: Viewport): void {
  call('runtime', 'setViewport', viewport);
  setViewport(viewport);
}
