// `RegExp.$1` and its like, which QuickJS lacks and older libraries read.
// https://github.com/tc39/proposal-regexp-legacy-features
import { defineMethods } from '../base/globals.ts';

const nativeExec = RegExp.prototype.exec;

// The caller may edit the list of groups, so the match is made again if anyone asks for them.
let pattern = /(?:)/;
let last = { input: '', index: 0 };
/** What script has made `input`, which holds until the next match. */
let given: { at: object; input: string } | undefined;

function lastMatch(): string[] {
  const again = new RegExp(pattern, pattern.sticky ? pattern.flags : `${pattern.flags}y`);
  again.lastIndex = last.index;
  return nativeExec.call(again, last.input) ?? [''];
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
        last = match;
      }
      return match;
    },
  });
  for (let group = 1; group <= 9; group++) define([`$${group}`], () => lastMatch()[group] ?? '');
  define(
    ['input', '$_'],
    () => (given?.at === last ? given : last).input,
    (value) => (given = { at: last, input: `${value}` }),
  );
  define(['lastMatch', '$&'], () => lastMatch()[0]!);
  define(['lastParen', '$+'], () => lastMatch().slice(1).at(-1) ?? '');
  define(['leftContext', '$`'], () => last.input.slice(0, last.index));
  define(['rightContext', "$'"], () => last.input.slice(last.index + lastMatch()[0]!.length));
}
