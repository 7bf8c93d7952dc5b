// The `on…` properties. The attributes of the same names never run: markup is not code.
import { accessor } from '../webidl.ts';
import {
  addListener,
  type EventTarget,
  type Listener,
  removeListener,
  windowTarget,
} from './event-target.ts';
import { ErrorEvent, type Event } from './event.ts';

type Handler = (this: EventTarget, ...args: unknown[]) => unknown;
type HandlerListener = Listener & { handler?: Handler };

function handlerListener(target: EventTarget, type: string): HandlerListener | undefined {
  return target.$_listeners?.get(type)?.find((each: HandlerListener) => each.handler);
}

function runHandler(handler: Handler, target: EventTarget, event: Event): unknown {
  if (target === windowTarget && event instanceof ErrorEvent && event.type === 'error') {
    const { message, filename, lineno, colno, error } = event;
    if (handler.call(target, message, filename, lineno, colno, error)) event.preventDefault();
    return undefined;
  }
  const result = handler.call(target, event);
  // Of `onbeforeunload`, any text is an objection.
  const objects = event.type === 'beforeunload' ? (result ?? null) !== null : result === false;
  if (objects && result !== false && event.returnValue === '') event.returnValue = `${result}`;
  if (objects) event.preventDefault();
  return result;
}

export function handlerOf(target: EventTarget, type: string): Handler | null {
  return handlerListener(target, type)?.handler ?? null;
}

export function setHandler(target: EventTarget, type: string, value: unknown): void {
  const existing = handlerListener(target, type);
  if (typeof value !== 'function') {
    if (existing) removeListener(target, type, existing);
  } else if (existing) {
    existing.handler = value as Handler;
  } else {
    const listener: HandlerListener = {
      callback: (event) => runHandler(listener.handler!, target, event),
      capture: false,
      once: false,
      passive: false,
      removed: false,
      handler: value as Handler,
    };
    addListener(target, type, listener);
  }
}

/** Adds `onTYPE` to each prototype for each of the types, which spaces separate. The events'
 * own names end in `suffix`. */
export function defineHandlers(
  prototypes: EventTarget | EventTarget[],
  types: string,
  suffix = '',
): void {
  const targets = Array.isArray(prototypes) ? prototypes : [prototypes];
  for (const stem of types.split(' ')) {
    const name = `on${stem.toLowerCase()}`;
    const type = stem + suffix;
    const get = function (this: EventTarget) {
      return handlerOf(this ?? windowTarget, type);
    };
    const set = function (this: EventTarget, value: unknown) {
      setHandler(this ?? windowTarget, type, value);
    };
    for (let index = 0; index < targets.length; index++) accessor(targets[index]!, name, get, set);
  }
}

/** The handlers that elements, the document and the window share. */
export const GLOBAL_HANDLERS =
  'abort animationcancel animationend animationiteration animationstart auxclick beforeinput ' +
  'beforematch beforetoggle blur cancel canplay canplaythrough change click close command ' +
  'contextlost contextmenu contextrestored copy cut dblclick ' +
  'drag dragend dragenter dragleave dragover dragstart drop ' +
  'durationchange emptied ended error focus formdata fullscreenchange fullscreenerror gotpointercapture input invalid keydown ' +
  'keypress keyup load loadeddata loadedmetadata loadstart lostpointercapture mousedown ' +
  'mouseenter mouseleave mousemove mouseout mouseover mouseup paste pause play playing ' +
  'pointercancel pointerdown pointerenter pointerleave pointermove pointerout pointerover ' +
  'pointerup progress ratechange reset resize scroll scrollend seeked seeking select ' +
  'selectionchange selectstart slotchange stalled submit suspend timeupdate toggle ' +
  'transitioncancel transitionend transitionrun transitionstart volumechange waiting wheel ' +
  'webkitAnimationEnd webkitAnimationIteration webkitAnimationStart webkitTransitionEnd';

export const WINDOW_HANDLERS =
  'beforeunload hashchange languagechange message messageerror offline online pagehide pageshow ' +
  'popstate rejectionhandled storage unhandledrejection unload';
