// `KeyframeEffect`: what an animation does to which element, and over what time.
import type { EffectInit } from '../../host/protocol/index.ts';
import type { Element } from '../../dom/element.ts';
import { idOf, nodeById } from '../../dom/mirror.ts';
import type { Animation } from './animation.ts';
import {
  checkChoice,
  DEFAULT_TIMING,
  fromText,
  type Keyframe,
  mergeTiming,
  readKeyframes,
  type Timing,
  toText,
} from './keyframes.ts';

export type EffectOptions = number | Record<string, unknown> | null;

export abstract class AnimationEffect {
  $_timing = DEFAULT_TIMING;
  $_animation: Animation | null = null;

  /** As the engine takes it. JSON turns an infinite number into null. */
  get $_timingText() {
    const { duration } = this.$_timing;
    return { ...this.$_timing, duration: duration === 'auto' ? 0 : duration };
  }

  getTiming(): Timing {
    return { ...this.$_timing };
  }

  getComputedTiming() {
    const timing = this.$_timingText;
    const state = this.$_animation?.$_read();
    const activeDuration = timing.duration * timing.iterations || 0;
    return {
      ...timing,
      fill: timing.fill === 'auto' ? 'none' : timing.fill,
      activeDuration,
      endTime: Math.max(0, timing.delay + activeDuration + timing.endDelay),
      localTime: state?.currentTime ?? null,
      progress: state?.progress ?? null,
      currentIteration: state?.iteration ?? null,
    };
  }

  updateTiming(options?: Record<string, unknown> | null): void {
    this.$_timing = mergeTiming(this.$_timing, options ?? {});
    this.$_animation?.$_send({ timing: this.$_timingText });
  }
}

export class KeyframeEffect extends AnimationEffect {
  #target: Element | null;
  #pseudo: string | null = null;
  #composite = 'replace';
  #frames: Keyframe[];

  constructor(target: Element | KeyframeEffect | null, keyframes?: unknown, given?: EffectOptions) {
    super();
    if (target instanceof KeyframeEffect) {
      [this.#target, this.#pseudo, this.#composite] = [
        target.#target,
        target.#pseudo,
        target.#composite,
      ];
      [this.#frames, this.$_timing] = [target.#frames, target.$_timing];
      return;
    }
    const options = typeof given === 'object' ? (given ?? {}) : { duration: given };
    this.#target = target;
    this.$_timing = mergeTiming(DEFAULT_TIMING, options);
    this.#frames = readKeyframes(keyframes);
    if (options.pseudoElement) this.#pseudo = `${options.pseudoElement}`;
    if (options.composite) this.#composite = checkChoice('composite', options.composite);
  }

  /** The effect of an animation that CSS has started. */
  static $_from({ node, pseudo, timing, composite, keyframes }: EffectInit): KeyframeEffect {
    const options = {
      ...timing,
      iterations: timing.iterations ?? Infinity,
      composite,
      pseudoElement: pseudo,
    };
    const effect = new KeyframeEffect(nodeById<Element>(node ?? 0), null, options);
    effect.#frames = keyframes.map(fromText);
    return effect;
  }

  get $_text(): EffectInit {
    return {
      node: (this.#target && idOf(this.#target)) || null,
      pseudo: this.#pseudo,
      timing: this.$_timingText,
      composite: this.#composite,
      keyframes: this.#frames.map(toText),
    };
  }

  get target(): Element | null {
    return this.#target;
  }

  set target(target: Element | null) {
    this.#target = target;
    this.$_animation?.$_sendEffect();
  }

  get pseudoElement(): string | null {
    return this.#pseudo;
  }

  set pseudoElement(pseudo: string | null) {
    this.#pseudo = pseudo ? `${pseudo}` : null;
    this.$_animation?.$_sendEffect();
  }

  get composite(): string {
    return this.#composite;
  }

  set composite(composite: string) {
    this.#composite = checkChoice('composite', composite);
    this.$_animation?.$_sendEffect();
  }

  getKeyframes(): Record<string, unknown>[] {
    return this.#frames.map(({ values, ...frame }) => ({ ...frame, ...values }));
  }

  setKeyframes(keyframes: unknown): void {
    this.#frames = readKeyframes(keyframes);
    this.$_animation?.$_sendEffect();
  }
}
