// The members of `__rvst` that workers have too. What is behind each loads when it is first called.
import type { NativeApp, WorkerApi } from '../../../../vite-plugin/native.js';
import { once } from '../../base/webidl.ts';
import { host, settings } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import { Application } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { invoke } from '../commands.ts';
import { fs } from '../files.ts';
import { text } from './arguments.ts';

const shellPart = lazily(() => import('./shell.ts'));
const sqlPart = lazily(() => import('./sql.ts'));
const secretsPart = lazily(() => import('./secrets.ts'));
const updaterPart = lazily(() => import('./updater.ts'));

/** An object whose methods are those of a part. */
export function facade<T, Name extends keyof T>(part: () => T, names: Name[]): Pick<T, Name> {
  const method =
    (name: Name) =>
    (...args: unknown[]): unknown =>
      Reflect.apply(part()[name] as () => unknown, undefined, args);
  return Object.fromEntries(names.map((name) => [name, method(name)])) as Pick<T, Name>;
}

const info = once(() => call(Application.describe));

const app: NativeApp = {
  get id() {
    return info().id;
  },
  get name() {
    return info().name;
  },
  get version() {
    return info().version ?? undefined;
  },
  get args() {
    return [...info().args];
  },
  platform: settings.platform,
  env: (name) => call(Application.env, text(name, "A variable's name")) ?? undefined,
  async quit(status = 0) {
    if (!Number.isInteger(status) || status < 0 || status > 255)
      throw new TypeError('An exit status is a whole number from 0 to 255.');
    call(Application.quit, status);
  },
  async relaunch() {
    // The process is the dev server's, and a fresh page is all that a developer needs.
    if (host.devServer && settings.window) location.reload();
    else call(Application.relaunch);
  },
};

declare const location: { reload(): void };

export const shared: WorkerApi = {
  app,
  fs,
  invoke,
  shell: facade(shellPart, ['run', 'spawn', 'open', 'reveal', 'trash']),
  sql: facade(sqlPart, ['open']),
  secrets: facade(() => secretsPart().secrets, ['get', 'set', 'delete']),
  updater: facade(updaterPart, ['check']),
};
