// Runs Windows programs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { cached } from '../../scripts/cross/cache.ts';
import { type RunOptions, scratch } from '../support/command.ts';

export const ENGINES = ['node', 'quickjs'];
export const INSTALLATION = cached('installation');
export const NODE = cached('node/node.exe');
export const APP_DATA = cached('wine/drive_c/users', userInfo().username, 'AppData');
export const ON_CPU = { RVST_CONFIG: '{"renderer":"cpu"}' };

export const onWindows = (file: string) => `Z:${file.replaceAll('/', '\\')}`;
export const RVST = [NODE, onWindows(path.join(INSTALLATION, 'cli/bin/rvst.cjs'))];

/** Its output goes to a file, since Node for Windows cannot open a Unix pipe. */
export function start(command: string[], { cwd, env }: RunOptions = {}) {
  const log = path.join(scratch(), 'log');
  const out = openSync(log, 'a');
  const child = spawn('wine', command, {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, VITEST: undefined, NO_COLOR: '1', ...env },
    stdio: ['ignore', out, out],
  });
  closeSync(out);
  onTestFinished(() => void child.kill('SIGKILL'));
  const text = () => readFileSync(log, 'utf8');
  return { child, text, exited: once(child, 'exit').then(([status]) => status) };
}

/** Runs a program that must succeed, and returns what it printed. */
export async function wine(command: string[], options?: RunOptions): Promise<string> {
  const { exited, text } = start(command, options);
  expect(await exited, text()).toBe(0);
  return text();
}

/** For an app's script. What it says, `said` finds among the output. */
export const SAY = `const say = (value) => console.log('said ' + JSON.stringify(value));`;
export const said = (text: string) =>
  [...text.matchAll(/^said (.*?)\r?$/gm)].map(([, json]) => JSON.parse(json));

/** A project whose app says what this async function body returns, and quits. */
export const appThat = (body: string, manifest: object = {}) =>
  scratch({
    'dist/app.js': `${SAY} const { app, fs, shell, sql, updater } = __rvst;
      (async () => { ${body} })().catch(String).then(say).then(() => app.quit());`,
    'dist/rvst.json': JSON.stringify({ id: 'org.example.sample', ...manifest }),
  });

/** Lets the command for Linux package this project for Windows. */
export function addWindowsBinaries(project: string): void {
  mkdirSync(path.join(project, 'node_modules/@rvst'), { recursive: true });
  const place = path.join(project, 'node_modules/@rvst/cli-win32-x64-msvc');
  symlinkSync(path.join(INSTALLATION, 'cli/native'), place);
}
