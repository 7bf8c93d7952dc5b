// Makes the error that script sees of a call that failed in Rust.
import type { CallError } from './protocol/index.ts';

export function toError({ code, message }: CallError): Error {
  if (typeof code === 'object')
    return Object.assign(new Error(message), { code: Object.values(code)[0] });
  if (code === 'badRequest') return new TypeError(message);
  return code === 'tooLarge' ? new RangeError(message) : new Error(message);
}
