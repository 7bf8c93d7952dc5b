// For tests of the native API.
import { readFileSync } from 'node:fs';
import { pageOf, scratch } from './command.ts';
import type { PageOptions } from '../../js/bridge/tests/support/index.ts';

/** Makes the members of `__rvst` global, with `codeOf`, which says how a call has failed. */
export const NATIVE = `Object.assign(globalThis, (({ app, fs, shell, sql, secrets, menu, tray, shortcuts }) =>
    ({ app, fs, shell, sql, secrets, menu, tray, shortcuts }))(__rvst));
  globalThis.log ??= [];
  globalThis.say = (word) => () => log.push(word);
  globalThis.codeOf = async (work) => { try { await work(); return 'no error' } catch (error) { return error.code ?? error.name } };`;

/** A headless page that has those, and a scratch folder as `dir`. */
export async function nativePage(
  options: PageOptions,
  files: Record<string, string | Uint8Array> = {},
) {
  const dir = scratch(files);
  const script = `${NATIVE} globalThis.dir = ${JSON.stringify(dir)}; ${options.script ?? ''}`;
  return { ...(await pageOf({ ...options, script })), dir };
}

export function isRunning(pid: number): boolean {
  try {
    return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}
