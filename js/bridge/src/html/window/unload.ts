// Ends a page without losing what it was saving.
// https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-documents
import { debugHooks } from '../../base/debug-hooks.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { now, releaseClock } from '../../base/loop/clock.ts';
import { stopFrames } from '../../base/loop/frames.ts';
import { endRealm, windDown } from '../../base/loop/realm.ts';
import { hasFollowedTask, queueTask } from '../../base/loop/tasks.ts';
import { saving, sending } from '../../base/loop/work.ts';
import { Page, Runtime } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { dialogsPart } from '../lazy-parts.ts';
import { beforeUnloadEvent, pageTransitionEvent } from '../page-events.ts';
import { setPageVisible } from './load.ts';

/** How long the window waits for what is being saved. After that the page goes on unseen. */
const SHOWN_MS = 3000;
/** How long it may go on. Chromium gives a `keepalive` request as long. */
const UNLOAD_GRACE_MS = 30_000;

/** From `pagehide` on the page is unloading, and it has left once it has given up its window. */
export let stage: 'active' | 'unloading' | 'left' = 'active';
let deadline = Infinity;
let unloadFrames = () => {};

/** For the page's frames, which unload with it. */
export function onUnload(listener: () => void): void {
  unloadFrames = listener;
}

/** Fires `beforeunload`. With `asks`, the user decides if the page objects. */
export function mayUnload(asks: boolean): boolean {
  const event = new (beforeUnloadEvent())('beforeunload', { cancelable: true });
  fromEventLoop(() => fire(windowTarget, event));
  const objects = event.defaultPrevented || event.returnValue !== '';
  return !asks || !objects || dialogsPart().confirmLeaving();
}

function endWithin(graceMs: number): void {
  deadline = Math.min(deadline, now() + graceMs);
  // Wakes the loop, which looks at the deadline after each turn.
  queueTask(() => {}, graceMs);
}

/** Fires the page's last events, and calls `leave` once what they began is saved. */
export function unload(leave: () => void, isClosing: boolean): void {
  stage = 'unloading';
  call(Page.beginUnload, isClosing);
  stopFrames();
  releaseClock();
  const shownUntil = now() + SHOWN_MS;
  const check = () => {
    const isSaved = saving.isIdle && !hasFollowedTask();
    // Its last requests may take long, and the next page must not wait for them.
    if (isSaved) call(Runtime.releaseLocks);
    if (stage === 'unloading' && (isSaved || now() >= Math.min(shownUntil, deadline))) {
      stage = 'left';
      debugHooks.leaving?.(isClosing);
      leave();
    }
    if ((isSaved && sending.isIdle) || now() >= deadline) endRealm();
  };
  queueTask(() => {}, SHOWN_MS);
  endWithin(UNLOAD_GRACE_MS);
  windDown(check);
  fromEventLoop(() => {
    fire(windowTarget, new (pageTransitionEvent())('pagehide'));
    setPageVisible(false);
    fire(windowTarget, 'unload');
  });
  unloadFrames();
}

function close(status: number): void {
  // A terminal keeps the app's last frame, so the engine must have it.
  unload(() => query(Page.close, status), true);
}

/** Closes the window, whatever the page says. */
export function closeWindow(status = 0, graceMs = UNLOAD_GRACE_MS): void {
  if (stage === 'active' && mayUnload(false)) close(status);
  endWithin(graceMs);
}

/** The user asks to close the window, or to quit. Returns whether it is closing. */
export function requestClose(status = 0, quits = false): boolean {
  if (stage !== 'active') return true;
  const isAllowed = fromEventLoop(() => fire(windowTarget, 'closerequest', { cancelable: true }));
  if (isAllowed && !quits && call(Page.hideInTray)) return false;
  if (isAllowed && mayUnload(true)) close(status);
  else call(Page.refuseClose);
  return stage !== 'active';
}
