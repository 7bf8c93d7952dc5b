// Runs the command as a user's shell would.
import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { expect, onTestFinished } from 'vitest';
import {
  folderWith,
  openPage,
  type PageOptions,
  ROOT,
  RVST,
} from '../../js/bridge/tests/support/index.ts';

export { ENGINES, launch, type Page, ROOT, RVST } from '../../js/bridge/tests/support/index.ts';

export const COUNTER = path.join(ROOT, 'templates/default/dist/app.js');
export const NOTES = path.join(ROOT, 'tests/apps/notes/dist/app.js');

/** Leaves out the settings of the npm and the Vitest that run the tests. */
const OUTSIDE = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) =>
      /^npm_(package|config_(local|global)_?prefix|config_prefix)|^VITEST/.test(name),
    )
    .map((name) => [name, undefined]),
);
export const QUIETLY = ['--no-audit', '--no-fund', '--prefer-offline'];
export const npm = (cwd: string, ...args: string[]) => output('npm', args, { cwd, env: OUTSIDE });

type Lock = { packages: Record<string, { version?: string; link?: boolean }> };
const lockedIn = (folder: string) =>
  Object.entries(
    (JSON.parse(readFileSync(path.join(folder, 'package-lock.json'), 'utf8')) as Lock).packages,
  ).filter(
    ([place, { link }]) => place.startsWith('node_modules/') && !link && !place.includes('@rvst/'),
  );

/** Installs a project's packages at the versions in RVST's own lock file, and at no others. */
export async function installLocked(project: string, ...more: string[]): Promise<void> {
  const locked = lockedIn(ROOT);
  const lock = { lockfileVersion: 3, packages: Object.fromEntries(locked) };
  writeFileSync(path.join(project, 'package-lock.json'), JSON.stringify(lock));
  await npm(project, 'install', ...QUIETLY, ...more);
  const idOf = ([place, { version }]: (typeof locked)[number]) =>
    `${place.split('node_modules/').at(-1)}@${version}`;
  const known = new Set(locked.map(idOf));
  expect(
    lockedIn(project)
      .map(idOf)
      .filter((id) => !known.has(id)),
  ).toEqual([]);
}

export const npx = (cwd: string, ...args: string[]) =>
  output('npx', ['--no-install', ...args], { cwd, env: OUTSIDE });

export interface RunOptions {
  cwd?: string;
  env?: object;
  input?: string | Uint8Array;
}

export function execute(
  program: string,
  args: string[],
  { cwd, env, input = '' }: RunOptions = {},
) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NODE_ENV: undefined, ...env },
  });
  const result = { status: null as number | null, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (chunk) => (result.stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (result.stderr += chunk));
  child.stdin.on('error', () => {}).end(input);
  return new Promise<typeof result>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...result, status }));
  });
}

/** Runs a program that must succeed, and returns what it printed. */
export async function output(
  program: string,
  args: string[],
  options?: RunOptions,
): Promise<string> {
  const { status, stdout, stderr } = await execute(program, args, options);
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export const rvst = (args: string[], options?: RunOptions) => execute(RVST, args, options);

/** A folder with these files, which goes when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = folderWith(files);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A scratch project that has the repository's packages without installing them. */
export function projectWith(files: Record<string, string | Uint8Array>): string {
  const folder = scratch({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(path.join(folder, 'node_modules'));
  for (const name of readdirSync(path.join(ROOT, 'node_modules'))) {
    if (name.startsWith('.')) continue;
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(folder, 'node_modules', name));
  }
  return folder;
}

/** A headless page, which closes when the test ends. */
export async function pageOf(options: PageOptions) {
  const page = await openPage({
    ...options,
    css: `body { font: 16px/20px Inter } ${options.css ?? ''}`,
  });
  onTestFinished(() => page.close());
  return page;
}

export function readPicture(file: string) {
  const { width, height, data } = PNG.sync.read(readFileSync(file));
  return {
    width,
    height,
    data,
    at: (x: number, y: number) => [...data.subarray((y * width + x) * 4).subarray(0, 3)],
  };
}

export async function pictureOf(page: Awaited<ReturnType<typeof pageOf>>) {
  return readPicture(
    (await page.send({ cmd: 'screenshot', path: path.join(page.folder, 'shot.png') })).path,
  );
}

/** A PNG of one row of pixels. */
export function pngOf(...pixels: number[][]): Buffer {
  const png = new PNG({ width: pixels.length, height: 1 });
  pixels.forEach((pixel, at) => png.data.set([...pixel, 255].slice(0, 4), at * 4));
  return PNG.sync.write(png);
}
