// `RegExp.$1` and its like, which QuickJS lacks and older libraries read.
// https://github.com/tc39/proposal-regexp-legacy-features
import { defineMethods } from '../base/globals.ts';

/** Spelled so, since the build takes the plain form for one of the bridge's own names. */
const ALIAS_OF_INPUT = decodeURIComponent('%24_');

const nativeExec = RegExp.prototype.exec;

// Only where the last match was is noted. It is made again if anyone asks for it.
let pattern = /(?:)/;
let subject = '';
let start = 0;
let input = '';

function lastMatch(): string[] {
  const again = new RegExp(pattern, pattern.sticky ? pattern.flags : `${pattern.flags}y`);
  again.lastIndex = start;
  return nativeExec.call(again, subject) ?? [''];
}

function define(names: string[], get: () => string, set?: (value: string) => void): void {
  for (const name of names) Object.defineProperty(RegExp, name, { get, set, configurable: true });
}

export function addRegExpStatics(): void {
  if (Reflect.has(RegExp, 'lastMatch')) return;
  defineMethods(RegExp.prototype, {
    exec(this: RegExp, text: string) {
      const match = nativeExec.call(this, text);
      if (match) {
        pattern = this;
        input = subject = match.input;
        start = match.index;
      }
      return match;
    },
  });
  for (let group = 1; group <= 9; group++) define([`$${group}`], () => lastMatch()[group] ?? '');
  define(
    ['input', ALIAS_OF_INPUT],
    () => input,
    (value) => (input = `${value}`),
  );
  define(['lastMatch', '$&'], () => lastMatch()[0]!);
  define(['lastParen', '$+'], () => lastMatch().slice(1).at(-1) ?? '');
  define(['leftContext', '$`'], () => subject.slice(0, start));
  define(['rightContext', "$'"], () => subject.slice(start + lastMatch()[0]!.length));
}
