// Finds and checks the app's own Rust program.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { addon } from './addon.ts';
import { Failure } from './errors.ts';

/** A program that looks for a payload holds this, even one that is too old for a stamp. */
const REVERSED_MARKER = 'dne-daolyap-tsvr';
const STAMP_START = 'rvst-build<';

const programAt = (file: string) =>
  [file, `${file}.exe`].find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());

/** The plugin's path is from the project, which is the app's folder or one around that. */
function search(name: string, folder: string): string | undefined {
  const around = path.dirname(folder);
  const found = programAt(path.resolve(folder, name));
  return found ?? (around === folder ? undefined : search(name, around));
}

function check(file: string): void {
  const [bytes, own] = [readFileSync(file), addon().buildStamp()];
  if (bytes.includes(own)) return;
  if (!bytes.includes(REVERSED_MARKER))
    throw new Failure(`${file} is not a program that calls rvst_shell::App::run`);
  const at = bytes.indexOf(STAMP_START);
  const versionIn = (stamp: string) => /<([\w.+-]+)>/.exec(stamp)?.[1] ?? 'an older one';
  const found = versionIn(at < 0 ? '' : bytes.toString('latin1', at, at + 100));
  throw new Failure(
    `${file} was built with another version of RVST (${found}) than this command ` +
      `(${versionIn(own)}). Build it again with the same one.`,
  );
}

/** The program that the command line gives, or else the one that a manifest in `folder` names. */
export function runtimeFor(
  given: string | undefined,
  named: unknown,
  folder: string,
): string | undefined {
  const name = given ?? named;
  if (typeof name !== 'string') return undefined;
  const file = given ? programAt(path.resolve(given)) : search(name, path.resolve(folder));
  if (!file) throw new Failure(`there is no program at ${name}. Has Cargo built it?`);
  check(file);
  return file;
}
