// Shows one element on the whole screen.
// https://fullscreen.spec.whatwg.org/#api
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { cancelTask, queueTask } from '../../base/loop/tasks.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { onDisconnected, watchElement } from '../../dom/hooks.ts';
import { setState } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { retarget, rootOf } from '../../dom/tree.ts';
import { settings } from '../../host/host.ts';
import { STATE_FULLSCREEN, STATE_POPOVER_OPEN } from '../../host/ops.generated.ts';
import { Window } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { onViewportChange, placedWindow, viewport } from '../../view/viewport.ts';
import { setOnTop } from './top-layer.ts';

export const isEnabled = !settings.terminal && !settings.frame;

/** How long the desktop has to resize the window. */
const PATIENCE_MS = 1000;

let stack: Element[] = [];
/** A window that the user had on the full screen stays there. */
let ownsWindow = false;
/** What the page had before, and gets back. */
let ownWidth = 0;
/** Whether the desktop has granted it, so that its absence means that it was taken away. */
let isGranted = false;
/** Settles once the page has the size that was last asked for, which it must before it is told. */
let resized: Promise<void> | undefined;
let checkSize: (() => void) | undefined;

const nextTask = () => new Promise<void>((resume) => queueTask(resume));

function resizeWindow(enabled: boolean): void {
  call(Window.change, { setFullscreen: { enabled } });
  if (settings.headless) return;
  if (enabled) ownWidth = viewport.width;
  // On the way there the height changes once more, as the menu bar goes or comes.
  const hasSize = () => {
    const { fullscreen, screenHeight = 0 } = placedWindow() ?? {};
    const isLarge = viewport.width !== ownWidth || viewport.height >= screenHeight;
    return fullscreen === enabled && isLarge === enabled;
  };
  resized = new Promise((resume) => {
    const giveUp = queueTask(resume, PATIENCE_MS);
    checkSize = () => void (hasSize() && resume(cancelTask(giveUp)));
  });
}

function announce(type: string, element: Element): void {
  const target = element.isConnected ? element : document;
  fromEventLoop(() => fire(target, type, { bubbles: true, composed: true }));
}

function setStack(next: Element[]): void {
  const [left, top] = [stack.filter((each) => !next.includes(each)), next.at(-1)];
  const enters = stack.length === 0 && !!top;
  stack = next;
  for (const element of left) {
    setState(element, STATE_FULLSCREEN, false);
    setOnTop(element, false);
  }
  if (top) setState(top, STATE_FULLSCREEN, true);
  if (top && top !== document.documentElement) setOnTop(top, true);
  if (enters) ownsWindow = !(isGranted = !!placedWindow()?.fullscreen);
  if (ownsWindow && (enters || !top)) resizeWindow(enters);
}

export function fullscreenElementIn(root: Node): Node | null {
  const seen = stack.length > 0 && retarget(stack.at(-1)!, root);
  return seen && rootOf(seen) === root ? seen : null;
}

export async function requestFullscreen(element: Element): Promise<void> {
  await nextTask();
  await resized;
  const isOnTop = element.$_kind.tag === 'dialog' || element.$_state & STATE_POPOVER_OPEN;
  if (!isEnabled || element.$_id <= 0 || isOnTop) {
    announce('fullscreenerror', element);
    throw new TypeError('This element cannot be shown on the full screen.');
  }
  if (stack.at(-1) === element) return;
  watchElement(element);
  setStack([...stack.filter((each) => each !== element), element]);
  await resized;
  announce('fullscreenchange', element);
}

export async function exitFullscreen(): Promise<void> {
  if (stack.length === 0) throw new TypeError('Nothing is on the full screen.');
  await nextTask();
  leave(stack.slice(0, -1));
  await resized;
  await nextTask();
}

/** Keeps only these. Returns whether that is a change. */
export function leave(kept: Element[] = []): boolean {
  const top = stack.at(-1);
  if (!top || kept.length === stack.length) return false;
  setStack(kept);
  const tell = () => queueTask(() => announce('fullscreenchange', top));
  if (resized) void resized.then(tell);
  else tell();
  return true;
}

onViewportChange(() => checkSize?.());
onDisconnected((element) => leave(stack.filter((each) => each !== element)));
onMessage('windowState', () => {
  const wasGranted = isGranted;
  isGranted = !!placedWindow()?.fullscreen;
  if (wasGranted && !isGranted) leave();
  checkSize?.();
});
