// Runs a client's script in the page, and what is typed in DevTools' console.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { host } from '../../host/host.ts';
import { inspectedNodes } from './dom.ts';
import { wrap } from './objects.ts';
import type { Session } from './session.ts';

/** Ends the address of a client's script, whose imports are then relative to the page. */
export const EVALUATED = '?evaluated';

/** Only a chain of names may run while it is still being typed. */
const READS_ONLY = /^\s*[\p{ID_Start}$_][\p{ID_Continue}$]*(\??\.[\p{ID_Continue}$]+)*\s*$/u;
const DECLARATION = /^\s*(?:const|let|var)\s+([\p{ID_Continue}$]+)\s*=/u;

export const runScript = (source: string) =>
  host.evaluate(source, document.$_url.replace(/[?#].*/s, '') + EVALUATED);

/** Why a function's body does not compile, if it does not. */
export function syntaxErrorIn(body: string): unknown {
  try {
    return void new Function(body);
  } catch (error) {
    return error;
  }
}

/** Makes an async function's body return its last statement, if that is an expression. */
function returningLast(source: string): string {
  const body = source.replace(/[\s;]+$/, '');
  const starts = [0, ...[...body.matchAll(/;/g)].map(({ index }) => index + 1).reverse()];
  const compiles = (text: string) => !syntaxErrorIn(`async () => { ${text}\n}`);
  const tried = starts.map((at) => `${body.slice(0, at)} return (${body.slice(at)}\n)`);
  return tried.find(compiles) ?? source;
}

/** In a console a variable can be declared again, and `await` needs no function around it. */
function asConsoleScript(source: string): { script: string; isAsync: boolean } {
  const name = DECLARATION.exec(source)?.[1];
  if (!/\bawait\b/.test(source) || !syntaxErrorIn(source))
    return { script: source.replace(DECLARATION, 'var $1 ='), isAsync: false };
  const body = returningLast(source.replace(DECLARATION, '$1 ='));
  return { script: `${name ? `var ${name};` : ''}(async () => { ${body}\n})()`, isAsync: true };
}

/** https://developer.chrome.com/docs/devtools/console/utilities */
function commandLine(session: Session): Record<string, unknown> {
  const inspect = (value: unknown, hints: object = {}) =>
    session.emit('Runtime.inspectRequested', { object: wrap(session, value), hints });
  return {
    ...Object.fromEntries(inspectedNodes(session).map((node, at) => [`$${at}`, node])),
    $: (selector: string, root?: Element) => (root ?? document).querySelector(selector),
    $$: (selector: string, root?: Element) => [...(root ?? document).querySelectorAll(selector)],
    keys: Object.keys,
    values: Object.values,
    inspect: (value: unknown) => inspect(value),
    copy: (value: unknown) => inspect(value, { copyToClipboard: true }),
  };
}

/** Lends the page the globals that it does not have itself. */
function withGlobals<T>(globals: Record<string, unknown>, run: () => T): T {
  const names = Object.keys(globals).filter((name) => !(name in globalThis));
  for (const name of names) Reflect.set(globalThis, name, globals[name]);
  try {
    return run();
  } finally {
    for (const name of names)
      if (Reflect.get(globalThis, name) === globals[name]) Reflect.deleteProperty(globalThis, name);
  }
}

export function refuseSideEffect(): never {
  throw new EvalError('Possible side-effect in debug-evaluate');
}

/** The script's work, and whether its value is a promise that stands for the real one. */
export function prepare(params: Protocol.Runtime.EvaluateRequest, session: Session) {
  const { expression, replMode, includeCommandLineAPI, throwOnSideEffect } = params;
  const { script, isAsync } = replMode
    ? asConsoleScript(expression)
    : { script: expression, isAsync: false };
  const run = () => {
    if (throwOnSideEffect && !READS_ONLY.test(expression)) refuseSideEffect();
    return withGlobals(includeCommandLineAPI ? commandLine(session) : {}, () => runScript(script));
  };
  return { run, isAsync };
}
