// `RegExp.$1` and its like, which QuickJS lacks and older libraries read.
// https://github.com/tc39/proposal-regexp-legacy-features
import { defineMethods } from '../base/globals.ts';
import { host, type LastMatch } from '../host/host.ts';

const nativeExec = RegExp.prototype.exec;

// The caller may edit the list of groups, so the match is made again if anyone asks for them.
let last: LastMatch;
/** What script has made `input`, which holds until another match. */
let given: { at: LastMatch; input: string } | undefined;

function lastMatch(): string[] {
  const [pattern, input, index] = last;
  const again = new RegExp(pattern, pattern.sticky ? pattern.flags : `${pattern.flags}y`);
  again.lastIndex = index;
  const match = nativeExec.call(again, input);
  last[0] = pattern;
  return match ?? [''];
}

function define(names: string[], get: () => string, set?: (value: string) => void): void {
  for (const name of names) Object.defineProperty(RegExp, name, { get, set, configurable: true });
}

function followMatches(): LastMatch {
  defineMethods(RegExp.prototype, {
    exec(this: RegExp, text: string) {
      const match = nativeExec.call(this, text);
      if (match) last = [this, match.input, match.index];
      return match;
    },
  });
  return [/(?:)/, '', 0];
}

export function addRegExpStatics(): void {
  if (Reflect.has(RegExp, 'lastMatch')) return;
  last = host.lastMatch ?? followMatches();
  for (let group = 1; group <= 9; group++) define([`$${group}`], () => lastMatch()[group] ?? '');
  define(
    ['input', '$_'],
    () => (given?.at.every((part, at) => part === last[at]) ? given.input : last[1]),
    (value) => (given = { at: [...last], input: `${value}` }),
  );
  define(['lastMatch', '$&'], () => lastMatch()[0]!);
  define(['lastParen', '$+'], () => lastMatch().slice(1).at(-1) ?? '');
  define(['leftContext', '$`'], () => last[1].slice(0, last[2]));
  define(['rightContext', "$'"], () => last[1].slice(last[2] + lastMatch()[0]!.length));
}
