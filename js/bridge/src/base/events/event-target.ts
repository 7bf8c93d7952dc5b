// Listeners, and the class of everything that can have them.
import { DOMException } from '../exception.ts';
import { dispatch } from './dispatch.ts';
import { Event, type PathStep } from './event.ts';

export type Callback<E = Event> = ((event: E) => unknown) | { handleEvent(event: E): unknown };

export interface Listener {
  callback: Callback;
  capture: boolean;
  once: boolean;
  passive: boolean;
  removed: boolean;
}

interface ListenerOptions {
  capture?: boolean;
  once?: boolean;
  passive?: boolean;
  signal?: EventTarget & { aborted: boolean };
}

/** The global object, which is the `window`. */
export const windowTarget = globalThis as unknown as EventTarget;

const SCROLL_BLOCKING = new Set(['touchstart', 'touchmove', 'wheel', 'mousewheel']);

/** Listeners that could hold up scrolling are passive on the page's outermost targets. */
function passiveByDefault(target: EventTarget, type: string): boolean {
  if (!SCROLL_BLOCKING.has(type)) return false;
  const name = (target as { nodeName?: string }).nodeName;
  return target === windowTarget || name === '#document' || name === 'HTML' || name === 'BODY';
}

/** The frequent events that do nothing by themselves, until something listens for them. */
const typesWithoutListeners = new Set(
  'down up move over out enter leave'.split(' ').flatMap((end) => [`mouse${end}`, `pointer${end}`]),
);

/** Whether an event of this type is not worth making. */
export function hasNoListeners(type: string): boolean {
  return typesWithoutListeners.has(type);
}

let startMessages: (() => void) | undefined;

/**
 * Messages wait for a realm's script to finish, so that none comes before its listener. But that
 * script may itself await one, so they are let in as soon as it listens.
 */
export function holdMessages(start: () => void): void {
  startMessages = start;
}

export function letMessagesIn(): void {
  startMessages?.();
  startMessages = undefined;
}

/** Lists are replaced and never edited, so that a dispatch in progress keeps the one it has. */
export function addListener(target: EventTarget, type: string, listener: Listener): void {
  if (type === 'message' && target === windowTarget) letMessagesIn();
  typesWithoutListeners.delete(type);
  const listeners = (target.$_listeners ??= new Map<string, Listener[]>());
  listeners.set(type, [...(listeners.get(type) ?? []), listener]);
}

export function removeListener(target: EventTarget, type: string, listener: Listener): void {
  if (listener.removed) return;
  listener.removed = true;
  const listeners = target.$_listeners!;
  const rest = listeners.get(type)!.filter((each) => each !== listener);
  if (rest.length > 0) listeners.set(type, rest);
  else listeners.delete(type);
}

function findListener(target: EventTarget, type: string, callback: unknown, capture: boolean) {
  const list = target.$_listeners?.get(type);
  return list?.find((each) => each.callback === callback && each.capture === capture);
}

/** How many listeners a target has for each type, `on…` handlers included. */
export function listenersOf(target: EventTarget): Record<string, number> {
  const entries = [...(target.$_listeners ?? [])];
  return Object.fromEntries(entries.map(([type, list]) => [type, list.length]));
}

/** Members that start with `$_` are the bridge's own. The build gives them symbols for keys. */
export class EventTarget {
  declare $_listeners?: Map<string, Listener[]>;

  /** The stops of an event that starts here. Without it, this is the only one. */
  $_eventPath?(event: Event): PathStep[];
  $_isInShadowTree?(): boolean;
  /** What a click does once no listener has prevented it. `origin` is what was clicked. */
  $_activate?(event: Event, origin: EventTarget): void;
  /** Whether it has nothing to activate just now, so that what holds it gets the turn. */
  $_passesClicksOn?(): boolean;
  /** Runs before a click's listeners, and returns how to undo itself should they prevent it. */
  $_beforeActivate?(): (() => void) | undefined;

  addEventListener<E extends Event = Event>(
    type: string,
    callback: Callback<E> | null,
    options?: boolean | ListenerOptions | null,
  ): void {
    // A bare `addEventListener(…)` has no receiver and means the window.
    const target = this ?? windowTarget;
    const flags = (typeof options === 'object' ? options : { capture: options }) ?? {};
    const { once, passive, signal } = flags;
    const capture = !!flags.capture;
    type = `${type}`;
    if (signal === null) throw new TypeError("The signal is not of type 'AbortSignal'.");
    if (callback === null || callback === undefined || signal?.aborted) return;
    if (typeof callback !== 'function' && typeof callback !== 'object') {
      throw new TypeError('A listener must be a function or an object.');
    }
    if (findListener(target, type, callback, capture)) return;
    const listener = {
      callback: callback as Callback,
      capture,
      once: !!once,
      passive: passive === undefined ? passiveByDefault(target, type) : !!passive,
      removed: false,
    };
    addListener(target, type, listener);
    signal?.addEventListener('abort', () => removeListener(target, type, listener));
  }

  removeEventListener<E extends Event = Event>(
    type: string,
    callback: Callback<E> | null,
    options?: boolean | ListenerOptions | null,
  ): void {
    const target = this ?? windowTarget;
    const capture = !!(typeof options === 'object' ? options?.capture : options);
    const listener = findListener(target, `${type}`, callback, capture);
    if (listener) removeListener(target, `${type}`, listener);
  }

  dispatchEvent(event: Event): boolean {
    if (!(event instanceof Event)) throw new TypeError('Only an Event can be dispatched.');
    if (event.$_path || event.$_type === '') {
      const why = event.$_path ? 'is already being dispatched' : 'has no type';
      throw new DOMException(`The event ${why}.`, 'InvalidStateError');
    }
    event.isTrusted = false;
    return dispatch(this ?? windowTarget, event);
  }
}
