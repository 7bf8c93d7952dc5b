// The checks and conversions that IndexedDB's methods share.
import { DOMException } from '../../base/exception.ts';
import { illegalConstructor } from '../../base/webidl.ts';

/** The first argument of the constructors that apps may not call. */
export const INTERNAL = Symbol();

export function checkInternal(pass: unknown): void {
  if (pass !== INTERNAL) illegalConstructor();
}

export function fail(name: string, message: string): never {
  throw new DOMException(message, name);
}

export function requireArguments(given: number, needed: number): void {
  if (given < needed) throw new TypeError(`Too few arguments: ${given} of ${needed}.`);
}

/** Web IDL's `[EnforceRange]`, for unsigned types. */
export function toWhole(value: unknown, least = 0, most = 0xffff_ffff): number {
  const whole = Math.trunc(+(value as number));
  if (whole >= least && whole <= most) return whole;
  throw new TypeError(`A whole number from ${least} to ${most} is needed.`);
}
