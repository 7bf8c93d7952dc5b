// A page that is inside an `<iframe>`: what it hears from its parent, and what it goes without.
import { fromEventLoop } from '../base/events/dispatch.ts';
import { windowTarget } from '../base/events/event-target.ts';
import { DOMException } from '../base/exception.ts';
import { readGlobal } from '../base/globals.ts';
import { hurryFrame } from '../base/loop/frames.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { defineGlobal, lazyGlobal, once } from '../base/webidl.ts';
import { document } from '../dom/document.ts';
import type { Element } from '../dom/element.ts';
import { idOf, nodeById } from '../dom/mirror.ts';
import { replaceAll } from '../dom/mutation.ts';
import { lengthOf } from '../dom/tree.ts';
import { settings } from '../host/host.ts';
import type { Method } from '../host/method.ts';
import { Css, Frames, Geometry, Page, type ScrollOutcome } from '../host/protocol/index.ts';
import { call, deliverMessage, onMessage, query } from '../host/services.ts';
import {
  focusByScript,
  focusedElement,
  moveFocus,
  setStartingPoint,
  setWindowFocus,
  windowHasFocus,
} from '../html/focus/focus.ts';
import { tab } from '../html/focus/tab-order.ts';
import { allows, frameHooks, hearCalls } from '../html/frames/hooks.ts';
import type { NodeRecord, ToFrame, ToParent } from '../html/frames/notes.ts';
import { adoptRecords, copyOf, keyOfCopy } from '../html/frames/records.ts';
import { editingPart, remotePart, windowsPart } from '../html/lazy-parts.ts';
import { finishLoading } from '../html/window/load.ts';
import { requestScroll } from '../view/geometry/scrolling.ts';
import { APP_ORIGIN } from '../web/url.ts';
import { beginShowing } from './lifecycle.ts';

const { parent, parentRealm, top, rights } = settings.frame!;

let hasNodes = false;

function tell(note: ToParent): void {
  call(Frames.tell, null, note);
}

function show(nodes: NodeRecord[]): void {
  if (!hasNodes) replaceAll(document, null);
  adoptRecords(nodes);
  if (hasNodes) return;
  hasNodes = true;
  beginShowing();
  finishLoading();
}

function measure({ method, key, args }: Extract<ToFrame, { type: 'measure' }>): unknown {
  const node = copyOf(key);
  const answer = node && query(method as Method<unknown[], unknown>, idOf(node), ...args);
  return method === Geometry.offsetParent ? keyOfCopy(nodeById(Number(answer))) : answer;
}

/** Does to the copy what script has done to the document. */
function imitate(note: Extract<ToFrame, { type: 'focus' | 'select' | 'scroll' }>): void {
  if (note.type === 'select') {
    const [anchor, focus] = note.ends.map(([key, offset]) => {
      const node = copyOf(key);
      return node && ([node, Math.min(offset, lengthOf(node))] as const);
    });
    const { selection } = editingPart();
    return anchor && focus ? selection.setBaseAndExtent(...anchor, ...focus) : selection.empty();
  }
  const node = note.key === null ? undefined : copyOf(note.key);
  if (note.type === 'focus')
    return node ? focusByScript(node as Element, note) : moveFocus(null, 'script');
  const method = note.method as Method<[number, ...unknown[]], ScrollOutcome>;
  if (node) requestScroll(method, node, ...note.args);
}

function hear(note: ToFrame): void {
  if (note.type === 'viewport') return deliverMessage({ topic: 'viewport', data: note.viewport });
  if (note.type === 'input') return deliverMessage({ topic: 'input', data: note.raw });
  if (note.type === 'nodes') show(note.nodes);
  else if (note.type === 'focus' || note.type === 'select' || note.type === 'scroll')
    fromEventLoop(() => imitate(note));
  else if (note.type === 'tabIn') {
    fromEventLoop(() => {
      moveFocus(null, 'keyboard');
      setStartingPoint(document);
      tab(note.forward, false);
    });
  } else {
    let answer: unknown = null;
    try {
      answer =
        (note.type === 'measure' ? measure(note) : call(Css.matchMedia, note.queries)) ?? null;
    } finally {
      call(Frames.answer, answer);
    }
  }
  hurryFrame();
}

/** The runtime refuses these services too. */
function applySandbox(): void {
  for (const name of ['__rvst', 'Notification']) Reflect.deleteProperty(globalThis, name);
  Reflect.deleteProperty(readGlobal('navigator'), 'clipboard');
  if (!allows('modals')) {
    defineGlobal('alert', () => {});
    defineGlobal('confirm', () => false);
    defineGlobal('prompt', () => null);
  }
  if (allows('same-origin')) return;
  defineGlobal('origin', 'null');
  for (const name of ['localStorage', 'sessionStorage', 'indexedDB', 'BroadcastChannel']) {
    lazyGlobal(name, () => {
      throw new DOMException(`${name} needs allow-same-origin in the sandbox.`, 'SecurityError');
    });
  }
}

/** Opens the way to the page around this one, whose handle then has all that its window has. */
const linkToParent = once(() => {
  const { forwardWindow, Link } = remotePart();
  const handle = windowsPart().handleOf(parent) as object;
  const link = new Link(parentRealm, handle, null);
  forwardWindow(handle, () => link, ['postMessage', 'focus', 'close', 'closed']);
  return link;
});

function openToParent(): void {
  const handle = () => (linkToParent(), windowsPart().handleOf(parent));
  lazyGlobal('parent', handle);
  if (top === parent) lazyGlobal('top', handle);
  lazyGlobal('frameElement', () => linkToParent().ask('frameElement'));
  frameHooks.linkToParent = (realm) => (realm === parentRealm ? linkToParent() : undefined);
  hearCalls();
  frameHooks.focusedByScript = (isAutomatic) => {
    if (focusedElement() && !windowHasFocus()) tell({ type: 'focus', isAutomatic });
  };
}

export function installFramePage(): void {
  lazyGlobal('parent', () => windowsPart().handleOf(parent));
  lazyGlobal('top', () => windowsPart().handleOf(top));
  // Only a window's own page can close it.
  defineGlobal('close', () => {});
  if (rights.sandbox) applySandbox();
  else if (rights.runsScript) openToParent();
  setWindowFocus(false);
  frameHooks.tabOut = (forward) => tell({ type: 'tabOut', forward });
  frameHooks.unusedKey = (raw) => tell({ type: 'unusedKey', raw });
  frameHooks.unusedWheel = (deltaX, deltaY) => tell({ type: 'unusedWheel', deltaX, deltaY });
  frameHooks.leave = ({ href: url, origin }, target) => {
    const staysInFrame = /^(_self)?$/i.test(target) && origin === APP_ORIGIN;
    const isFree = staysInFrame || (!rights.sandbox && !/^_(top|parent)$/i.test(target));
    if (rights.runsScript && isFree) return false;
    tell({ type: 'follow', url, target });
    return true;
  };
  onMessage('fromParent', (note) => hear(note as ToFrame));
  onMessage('portMessage', hurryFrame);
  // In a task, and so after the page's own listeners and the messages that they post.
  windowTarget.addEventListener('load', () => queueTask(() => tell({ type: 'loaded' })));
  tell({ type: 'began', url: settings.url, realm: settings.realm });
  if (!rights.runsScript) call(Page.loaded);
}
