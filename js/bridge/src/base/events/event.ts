// The base of all events.
import { constants } from '../webidl.ts';
import { now } from '../loop/clock.ts';
import type { EventTarget } from './event-target.ts';

export interface EventInit {
  bubbles?: boolean;
  cancelable?: boolean;
  composed?: boolean;
}

/** One stop on an event's way, with the targets as that stop may see them. */
export interface PathStep {
  current: EventTarget;
  target: EventTarget;
  related: EventTarget | null;
  /** The nearest closed shadow root around this stop, which hides it from those outside. */
  closedRoot: ClosedRoot | null;
}

export interface ClosedRoot {
  outer: ClosedRoot | null;
}

export class Event {
  isTrusted = false;
  $_type: string;
  $_bubbles: boolean;
  $_cancelable: boolean;
  $_composed: boolean;
  $_time = now();
  $_target: EventTarget | null = null;
  $_related: EventTarget | null = null;
  $_step: PathStep | null = null;
  $_path: PathStep[] | null = null;
  $_phase = 0;
  $_stopped = false;
  $_stoppedNow = false;
  $_canceled = false;
  $_passive = false;
  /** True on mouse events, whose `click` runs an element's activation behaviour. */
  declare $_activates?: boolean;
  /** The type under which a target hears it, if nothing there listens for its own. */
  declare $_legacyType?: string;
  declare $_listenerThrew?: boolean;

  constructor(type: string, init?: EventInit | null) {
    if (type === undefined) throw new TypeError('An event needs a type.');
    this.$_type = `${type}`;
    this.$_bubbles = !!init?.bubbles;
    this.$_cancelable = !!init?.cancelable;
    this.$_composed = !!init?.composed;
  }

  get type(): string {
    return this.$_type;
  }

  get bubbles(): boolean {
    return this.$_bubbles;
  }

  get cancelable(): boolean {
    return this.$_cancelable;
  }

  get composed(): boolean {
    return this.$_composed;
  }

  get timeStamp(): number {
    return this.$_time;
  }

  get target(): EventTarget | null {
    return this.$_target;
  }

  get srcElement(): EventTarget | null {
    return this.$_target;
  }

  get currentTarget(): EventTarget | null {
    return this.$_step?.current ?? null;
  }

  get eventPhase(): number {
    return this.$_phase;
  }

  get defaultPrevented(): boolean {
    return this.$_canceled;
  }

  get cancelBubble(): boolean {
    return this.$_stopped;
  }

  set cancelBubble(value: boolean) {
    if (value) this.$_stopped = true;
  }

  get returnValue(): unknown {
    return !this.$_canceled;
  }

  set returnValue(value: unknown) {
    if (!value) this.preventDefault();
  }

  composedPath(): EventTarget[] {
    const visible: EventTarget[] = [];
    if (!this.$_path || !this.$_step) return visible;
    for (const step of this.$_path) {
      let root = this.$_step.closedRoot;
      while (root && root !== step.closedRoot) root = root.outer;
      if (root === step.closedRoot) visible.push(step.current);
    }
    return visible;
  }

  preventDefault(): void {
    if (this.$_cancelable && !this.$_passive) this.$_canceled = true;
  }

  stopPropagation(): void {
    this.$_stopped = true;
  }

  stopImmediatePropagation(): void {
    this.$_stopped = this.$_stoppedNow = true;
  }

  initEvent(type: string, bubbles = false, cancelable = false): void {
    if (type === undefined) throw new TypeError('An event needs a type.');
    if (this.$_path) return;
    this.$_type = `${type}`;
    this.$_bubbles = !!bubbles;
    this.$_cancelable = !!cancelable;
    this.$_stopped = this.$_stoppedNow = this.$_canceled = this.isTrusted = false;
    this.$_target = null;
  }
}

constants(Event, { NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3 });

export class CustomEvent<T = unknown> extends Event {
  detail: T | null;

  constructor(type: string, init?: EventInit & { detail?: T }) {
    super(type, init);
    this.detail = init?.detail ?? null;
  }

  initCustomEvent(type: string, bubbles?: boolean, cancelable?: boolean, detail?: T): void {
    if (this.$_path) return;
    this.initEvent(type, bubbles, cancelable);
    this.detail = detail ?? null;
  }
}

interface ErrorEventInit extends EventInit {
  message?: string;
  filename?: string;
  lineno?: number;
  colno?: number;
  error?: unknown;
}

export class ErrorEvent extends Event {
  readonly message: string;
  readonly filename: string;
  readonly lineno: number;
  readonly colno: number;
  readonly error: unknown;

  constructor(type: string, init?: ErrorEventInit) {
    super(type, init);
    this.message = init?.message ?? '';
    this.filename = init?.filename ?? '';
    this.lineno = init?.lineno ?? 0;
    this.colno = init?.colno ?? 0;
    this.error = init?.error;
  }
}
