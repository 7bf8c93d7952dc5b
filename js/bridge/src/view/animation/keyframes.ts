// Reads the two forms in which script gives keyframes, and checks timing options.
import { cssName } from '../css/declaration.ts';
import { Css, type KeyframeText } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

export interface Keyframe {
  /** As given; `computedOffset` always has a number. */
  offset: number | null;
  computedOffset: number;
  easing: string;
  composite: string;
  /** By the keys that script uses, such as `marginTop`. */
  values: Record<string, string>;
}

export interface Timing {
  delay: number;
  endDelay: number;
  duration: number | 'auto';
  iterations: number;
  iterationStart: number;
  direction: string;
  fill: string;
  easing: string;
}

export const DEFAULT_TIMING: Timing = {
  delay: 0,
  endDelay: 0,
  duration: 'auto',
  iterations: 1,
  iterationStart: 0,
  direction: 'normal',
  fill: 'auto',
  easing: 'linear',
};

type Given = Record<string, unknown>;

const CHOICES: Record<string, RegExp> = {
  direction: /^(normal|reverse|alternate|alternate-reverse)$/,
  fill: /^(auto|none|forwards|backwards|both)$/,
  composite: /^(auto|replace|add|accumulate)$/,
};

function refuse(name: string, value: unknown): never {
  throw new TypeError(`${String(value)} is not a valid ${name} for an animation.`);
}

export function checkChoice(name: string, value: unknown): string {
  return CHOICES[name]!.test(`${value}`) ? `${value}` : refuse(name, value);
}

function checkEasing(given: unknown = 'linear'): string {
  const value = `${given}`;
  if (value === 'linear') return value;
  const name = 'animation-timing-function';
  const isPlain = !/var\(|^(inherit|initial|unset|revert)/i.test(value);
  const isValid = isPlain && call(Css.isValidDeclaration, name, value);
  return isValid ? value : refuse('easing', value);
}

/** The timing with the given options on top. It throws for one that is invalid. */
export function mergeTiming(timing: Timing, options: Given): Timing {
  const merged: Given = { ...timing };
  for (const name in timing) {
    const value = options[name];
    if (value === undefined) continue;
    if (name === 'easing') merged[name] = checkEasing(value);
    else if (name in CHOICES) merged[name] = checkChoice(name, value);
    else if (name === 'duration' && value === 'auto') merged[name] = value;
    else {
      const number = (merged[name] = Number(value));
      const mayBeEndless = name === 'duration' || name === 'iterations';
      const isValid = (/delay/i.test(name) || number >= 0) && (mayBeEndless || isFinite(number));
      if (!isValid) refuse(name, value);
    }
  }
  return merged as unknown as Timing;
}

const isValue = (key: string) =>
  key !== 'offset' && key !== 'easing' && key !== 'composite' && key !== 'computedOffset';

function readFrame(given: Given): Keyframe {
  const values: Record<string, string> = {};
  for (const key in given) if (isValue(key)) values[key] = `${given[key]}`;
  return {
    offset: given.offset === undefined || given.offset === null ? null : Number(given.offset),
    computedOffset: 0,
    easing: checkEasing(given.easing),
    composite: given.composite === undefined ? 'auto' : checkChoice('composite', given.composite),
    values,
  };
}

/** Spaces the frames that have no offset evenly between those that have one. */
function spread(frames: Keyframe[], offsets = frames.map((frame) => frame.offset)): Keyframe[] {
  let known = 0;
  frames.forEach((frame, index) => {
    const offset = offsets[index] ?? (index === frames.length - 1 ? 1 : index === 0 ? 0 : null);
    if (offset === null) return;
    const start = frames[known]!.computedOffset;
    if (!(offset >= start && offset <= 1)) refuse('offset', offset);
    for (let at = known + 1; at < index; at++) {
      frames[at]!.computedOffset = start + ((offset - start) * (at - known)) / (index - known);
    }
    frame.computedOffset = offset;
    known = index;
  });
  return frames;
}

function readByProperty(given: Given): Keyframe[] {
  const byOffset = new Map<number, Given>();
  for (const key of Object.keys(given).filter(isValue)) {
    [given[key]].flat().forEach((value, index, all) => {
      const offset = all.length === 1 ? 1 : index / (all.length - 1);
      byOffset.set(offset, { ...byOffset.get(offset), [key]: value });
    });
  }
  const [offsets, easings, composites] = [given.offset, given.easing, given.composite].map((list) =>
    [list].flat(),
  );
  const sorted = [...byOffset].sort((a, b) => a[0] - b[0]);
  const frames = sorted.map(([, values], index) =>
    readFrame({
      ...values,
      offset: offsets![index],
      easing: easings![index % easings!.length],
      composite: composites![index % composites!.length],
    }),
  );
  return given.offset === undefined
    ? spread(
        frames,
        sorted.map(([offset]) => offset),
      )
    : spread(frames);
}

export function readKeyframes(given: unknown): Keyframe[] {
  if (given === null || given === undefined) return [];
  if (typeof given !== 'object') refuse('list of keyframes', given);
  if (!(Symbol.iterator in given)) return readByProperty(given as Given);
  return spread(Array.from(given as Iterable<Given | null>, (frame) => readFrame(frame ?? {})));
}

export function toText({ computedOffset, easing, composite, values }: Keyframe): KeyframeText {
  const named = (key: string) => (key.startsWith('--') ? key : cssName(key));
  const pairs = Object.keys(values).map((key): [string, string] => [named(key), values[key]!]);
  return { offset: computedOffset, easing, composite, values: pairs };
}

export function fromText({ offset, easing, composite, values }: KeyframeText): Keyframe {
  const keyed = (name: string) =>
    name.startsWith('--')
      ? name
      : name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const entries = values.map(([name, value]) => [keyed(name), value]);
  return { offset, computedOffset: offset, easing, composite, values: Object.fromEntries(entries) };
}
