// Checks what apps pass to the native API, and makes its errors.

export function text(value: unknown, what: string): string {
  if (typeof value !== 'string') throw new TypeError(`${what} must be a string.`);
  return value;
}

export function callable<T>(value: T, what: string): T {
  if (typeof value !== 'function') throw new TypeError(`${what} must be a function.`);
  return value;
}

/** An error in the form of those that come from Rust. */
export function failure(code: string, message: string): Error {
  return Object.assign(new Error(`${code}: ${message}`), { code });
}
