// `min`, `max` and `step`, for the types whose values are numbers.
import { getAttribute } from '../../../dom/attributes.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { ValidityError } from '../validity.ts';
import { NUMBER, TIME } from './scales.ts';

export interface Limits {
  min: number;
  max: number;
  /** NaN when any value will do. */
  step: number;
  base: number;
}

const EPSILON = 1e-7;

const firstNumber = (...values: number[]) => values.find((value) => !Number.isNaN(value))!;

export function limitsOf(input: Input): Limits {
  const scale = input.$_type().scale!;
  const read = (name: string) => scale.parse(getAttribute(input, name) ?? '');
  const isRange = input.type === 'range';
  const min = firstNumber(read('min'), isRange ? 0 : -Infinity);
  const max = firstNumber(read('max'), isRange ? 100 : Infinity);
  const asked = getAttribute(input, 'step') ?? '';
  const units = NUMBER.parse(asked) > 0 ? NUMBER.parse(asked) : scale.defaultStep;
  return {
    min,
    max: isRange ? Math.max(min, max) : max,
    step: asked.toLowerCase() === 'any' ? NaN : units * scale.unit,
    base: firstNumber(read('min'), read('value'), scale.base ?? 0),
  };
}

/** The allowed value that is nearest. */
export function snap(value: number, { min, max, step, base }: Limits): number {
  const clamped = Math.min(Math.max(value, min), max);
  if (Number.isNaN(step)) return clamped;
  const lowest = Math.ceil((min - base) / step - EPSILON);
  const highest = Math.floor((max - base) / step + EPSILON);
  const count = Math.min(Math.max(Math.round((clamped - base) / step + EPSILON), lowest), highest);
  return lowest > highest ? clamped : base + count * step;
}

/** The value so many steps on, or undefined where no move that way is allowed. */
export function stepped(input: Input, count: number): string | undefined {
  const scale = input.$_type().scale!;
  const limits = limitsOf(input);
  const step = firstNumber(limits.step, scale.unit * scale.defaultStep);
  const old = scale.parse(input.$_value());
  const start = firstNumber(
    old,
    scale === NUMBER || scale === TIME ? 0 : scale.parse(today(input)),
  );
  const position = (start - limits.base) / step;
  const from = count > 0 ? Math.floor(position + EPSILON) : Math.ceil(position - EPSILON);
  const aim = Number.isNaN(limits.step)
    ? start + count * step
    : limits.base + (from + count) * step;
  const value = snap(aim, limits);
  return (value - old) * count <= 0 || limits.min > limits.max ? undefined : scale.format(value);
}

function today(input: Input): string {
  const now = Date.now();
  return input.type === 'month'
    ? new Date(now).toISOString().slice(0, 7)
    : input.$_type().scale!.format(now);
}

export function rangeErrors(input: Input): ValidityError[] {
  const { parse, format } = input.$_type().scale!;
  const value = parse(input.$_value());
  const { min, max, step, base } = limitsOf(input);
  const errors: ValidityError[] = [];
  // A span of time may pass midnight.
  const isInWrappedSpan = input.type === 'time' && min > max && (value >= min || value <= max);
  if (value < min && !isInWrappedSpan)
    errors.push(['rangeUnderflow', `The lowest value is ${format(min)}.`]);
  if (value > max && !isInWrappedSpan)
    errors.push(['rangeOverflow', `The highest value is ${format(max)}.`]);
  const position = (value - base) / step;
  if (Math.abs(position - Math.round(position)) > EPSILON) {
    const near = [Math.floor(position), Math.ceil(position)].map((count) =>
      format(base + count * step),
    );
    errors.push(['stepMismatch', `The nearest allowed values are ${near.join(' and ')}.`]);
  }
  return errors;
}
