// `Animation`. The engine holds its time; this object holds its promises and sends its events.
//
// The engine lets go of an animation that is over, so that none can leak. If script uses it again,
// it is made anew from the state that it was left in.
import { inlineStyle } from '../css/inline-style.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { onConnected, onDisconnected, watchElement } from '../../dom/hooks.ts';
import { idOf } from '../../dom/mirror.ts';
import { defineEvent } from '../../base/events/define-event.ts';
import { fire } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { Animations, type PlaybackCommand, type PlaybackState } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { KeyframeEffect } from './effect.ts';
import { afterTick, kept, timelineTime, wake } from './timeline.ts';
import {
  type AnimationTimeline,
  DocumentTimeline,
  type Percentage,
  percentage,
  type Range,
  readRangeEdge,
  ScrollTimeline,
  WHOLE_RANGE,
} from './scroll-timelines.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    /** Script's animations that take effect again if the element comes back into the page. */
    animations?: Set<Animation>;
    /** Those whose timeline is this element's. */
    followers?: Set<Animation>;
  }
}

export const AnimationPlaybackEvent = defineEvent('AnimationPlaybackEvent', {
  currentTime: null as number | null,
  timelineTime: null as number | null,
})();

export const documentTimeline = new DocumentTimeline();

const IDLE: PlaybackState = {
  playState: 'idle',
  currentTime: null,
  startTime: null,
  playbackRate: 1,
  pending: false,
  progress: null,
  iteration: null,
  isKept: false,
  isReplaced: false,
};

/** A promise that is only made if someone asks for it. */
class LazyPromise<T> {
  #settled?: { value: T };
  #promise?: Promise<T>;
  #resolve?: (value: T) => void;
  #reject?: (reason: unknown) => void;

  get isResolved(): boolean {
    return this.#settled !== undefined;
  }

  get promise(): Promise<T> {
    return (this.#promise ??= new Promise((resolve, reject) => {
      [this.#resolve, this.#reject] = [resolve, reject];
      if (this.#settled) resolve(this.#settled.value);
    }));
  }

  resolve(value: T): this {
    this.#settled = { value };
    this.#resolve?.(value);
    return this;
  }

  abort(): void {
    // The standard marks the promise as handled.
    this.#promise?.catch(() => {});
    this.#reject?.(new DOMException('The animation was cancelled.', 'AbortError'));
  }
}

function finite(value: unknown): number {
  if (!isFinite(value as number)) throw new TypeError('A time or a rate must be finite.');
  return Number(value);
}

export class Animation extends EventTarget {
  id = '';
  #timeline: AnimationTimeline | null;
  #range = WHOLE_RANGE;
  /** Whether a change of style can change it, so that styles must be up to date to read it. */
  $_followsStyle = false;
  #number = 0;
  #state = IDLE;
  #effect: KeyframeEffect | null = null;
  #replaceState = 'active';
  #finished = new LazyPromise<Animation>();
  #ready = new LazyPromise<Animation>().resolve(this);

  constructor(
    effect: KeyframeEffect | null = null,
    timeline: AnimationTimeline | null = documentTimeline,
  ) {
    super();
    this.#timeline = timeline;
    this.effect = effect;
  }

  /** Makes this the object of an animation that the engine has. */
  $_attach(number: number): void {
    kept.set((this.#number = number), this);
  }

  #control(command: PlaybackCommand): PlaybackState {
    const time = timelineTime();
    const state = query(Animations.control, this.#number, command, time, this.$_followsStyle);
    if (state === 'endless')
      throw new DOMException('The animation never ends.', 'InvalidStateError');
    return state === 'gone' ? { ...this.#state, isKept: false } : state;
  }

  #revive(): void {
    const { playbackRate, currentTime, startTime } = this.#state;
    const effect = (this.#effect ?? new KeyframeEffect(null)).$_text;
    this.$_followsStyle = false;
    this.$_attach(query(Animations.create, effect));
    if (playbackRate !== 1) this.#control({ playbackRate });
    if (startTime !== null) this.#control({ startTime });
    if (currentTime !== null) this.#control({ currentTime });
    if (this.#replaceState === 'persisted') this.#control('persist');
  }

  $_send(command: PlaybackCommand): void {
    this.#carryOut(command);
    const scrolls = this.#timeline instanceof ScrollTimeline;
    if (scrolls && command !== 'cancel' && command !== 'finish') this.$_sendTimeline();
    else this.#noteFollowing(null);
  }

  /** The element whose scrolling or passing it follows now. */
  #followed: Element | null = null;

  #noteFollowing(element: Element | null): void {
    this.#followed?.$_rare!.followers!.delete(this);
    if (!(this.#followed = element)) return;
    watchElement(element);
    ((element.$_rare ??= {}).followers ??= new Set()).add(this);
  }

  $_sendTimeline(): void {
    if (this.#state.playState === 'idle') return;
    const scrolling = this.#timeline instanceof ScrollTimeline ? this.#timeline : null;
    this.#noteFollowing(scrolling?.$_element ?? null);
    this.#carryOut({ timeline: scrolling?.$_text(this.#range) ?? null });
  }

  get timeline(): AnimationTimeline | null {
    return this.#timeline;
  }

  set timeline(timeline: AnimationTimeline | null) {
    const wasScrolling = this.#timeline instanceof ScrollTimeline;
    this.#timeline = timeline;
    const isRunning = this.#state.playState === 'running';
    this.$_sendTimeline();
    if (wasScrolling && isRunning) this.play();
  }

  get rangeStart(): string {
    return this.#range[0];
  }

  set rangeStart(edge: unknown) {
    this.#setRange([readRangeEdge(edge, 'start'), this.#range[1]]);
  }

  get rangeEnd(): string {
    return this.#range[1];
  }

  set rangeEnd(edge: unknown) {
    this.#setRange([this.#range[0], readRangeEdge(edge, 'end')]);
  }

  #setRange(range: Range): void {
    this.#range = range;
    if (this.#timeline instanceof ScrollTimeline) this.$_sendTimeline();
  }

  #carryOut(command: PlaybackCommand): void {
    wake();
    if (this.#number) {
      const state = this.#control(command);
      this.$_adopt(state);
      if (state.isKept) return;
    }
    this.#revive();
    this.$_adopt(this.#control(command));
  }

  $_sendEffect(): void {
    if (!this.#number && this.#state.playState === 'idle') return;
    this.$_send({ effect: (this.#effect ?? new KeyframeEffect(null)).$_text });
  }

  $_read(): PlaybackState {
    if (this.#number) this.$_adopt(this.#control('read'));
    return this.#state;
  }

  /** Takes on a state that the engine has reported, and settles what follows from it. */
  $_adopt(state: PlaybackState): void {
    const before = this.#state;
    this.#state = state;
    if (!state.isKept) {
      kept.delete(this.#number);
      this.#number = 0;
    }
    this.#followTarget();
    if (state.playState === 'idle' && before.playState !== 'idle') this.#abort();
    if (state.pending && this.#ready.isResolved) this.#ready = new LazyPromise();
    else if (!state.pending && before.pending) this.#ready.resolve(this);
    if (state.playState !== 'finished') {
      if (this.#finished.isResolved) this.#finished = new LazyPromise();
    } else if (!this.#finished.isResolved) {
      void Promise.resolve().then(() => this.#announceFinish());
    }
    if (state.isReplaced && !before.isReplaced) {
      this.#replaceState = 'removed';
      this.#queueEvent('remove');
    }
  }

  #followTarget(): void {
    const target = this.#effect?.target;
    if (!target || this.$_followsStyle) return;
    const { isKept, isReplaced, playState, progress } = this.#state;
    if (playState !== 'idle' && !isReplaced && (isKept || progress !== null)) {
      watchElement(target);
      ((target.$_rare ??= {}).animations ??= new Set()).add(this);
    } else {
      target.$_rare?.animations?.delete(this);
    }
  }

  #abort(): void {
    this.#ready.abort();
    this.#finished.abort();
    this.#ready = new LazyPromise<Animation>().resolve(this);
    this.#finished = new LazyPromise();
    this.#queueEvent('cancel');
  }

  #announceFinish(): void {
    if (this.#state.playState !== 'finished' || this.#finished.isResolved) return;
    this.#finished.resolve(this);
    this.#queueEvent('finish');
  }

  #queueEvent(type: string): void {
    const init = { currentTime: this.#state.currentTime, timelineTime: timelineTime() };
    afterTick(() => fire(this, new AnimationPlaybackEvent(type, init)));
  }

  get effect(): KeyframeEffect | null {
    return this.#effect;
  }

  set effect(effect: KeyframeEffect | null) {
    if ((effect ??= null) === this.#effect) return;
    if (effect?.$_animation) effect.$_animation.effect = null;
    if (this.#effect) this.#effect.$_animation = null;
    this.#effect?.target?.$_rare?.animations?.delete(this);
    this.#effect = effect;
    if (effect) effect.$_animation = this;
    this.$_sendEffect();
  }

  get currentTime(): number | Percentage | null {
    if (!this.#followed) return this.$_read().currentTime;
    // Asking lays the page out, which is when animations follow their scrollers.
    return this.#timeline!.currentTime === null ? null : percentage(this.$_read().currentTime);
  }

  set currentTime(time: number | null) {
    if (time !== null) this.$_send({ currentTime: finite(time) });
    else if (this.currentTime !== null) throw new TypeError('The time cannot be unset.');
  }

  get startTime(): number | null {
    return this.$_read().startTime;
  }

  set startTime(time: number | null) {
    this.$_send({ startTime: time === null ? null : finite(time) });
  }

  get playbackRate(): number {
    return this.#state.playbackRate;
  }

  set playbackRate(rate: number) {
    this.$_send({ playbackRate: finite(rate) });
  }

  get playState(): string {
    return this.$_read().playState;
  }

  get pending(): boolean {
    return this.$_read().pending;
  }

  get replaceState(): string {
    return this.#replaceState;
  }

  get ready(): Promise<Animation> {
    return this.#ready.promise;
  }

  get finished(): Promise<Animation> {
    return this.#finished.promise;
  }

  play(): void {
    this.$_send('play');
  }

  pause(): void {
    this.$_send('pause');
  }

  reverse(): void {
    this.$_send('reverse');
  }

  finish(): void {
    this.$_send('finish');
    this.#announceFinish();
  }

  cancel(): void {
    if (this.#number) this.$_send('cancel');
    else this.$_adopt({ ...IDLE, playbackRate: this.playbackRate });
  }

  updatePlaybackRate(rate: number): void {
    this.playbackRate = rate;
  }

  persist(): void {
    this.#replaceState = 'persisted';
    this.$_send('persist');
  }

  commitStyles(): void {
    const target = this.#effect?.target;
    if (!target) return;
    const node = idOf(target);
    if (!node) throw new DOMException('The element is not rendered.', 'InvalidStateError');
    const values = query(Animations.values, this.#number, node);
    for (const [name, value] of values) inlineStyle(target).setProperty(name, value);
  }
}
defineHandlers(Animation.prototype, 'finish cancel remove');

function resendTimelines(element: Element, moved: boolean): void {
  if (!moved) for (const each of [...(element.$_rare?.followers ?? [])]) each.$_sendTimeline();
}

onDisconnected(resendTimelines);
onConnected((element: Element, moved) => {
  resendTimelines(element, moved);
  if (!moved) for (const each of [...(element.$_rare?.animations ?? [])]) each.$_sendEffect();
});
