// Programs and installers for Windows run.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, existsSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { execute, output, RVST as ON_LINUX, scratch } from '../support/command.ts';
import { pack } from '../support/packages.ts';
import {
  addWindowsBinaries,
  APP_DATA,
  appThat,
  ENGINES,
  ON_CPU,
  RVST,
  said,
  start,
  wine,
} from './wine.ts';

function freshId(): string {
  const id = `org.example.t${randomUUID().slice(0, 8)}`;
  onTestFinished(() => {
    for (const folder of ['Roaming', 'Local', 'Local/Programs', 'Local/rvst/apps'])
      rmSync(path.join(APP_DATA, folder, id), { recursive: true, force: true });
  });
  return id;
}

const COUNT = `localStorage.runs = Number(localStorage.runs ?? 0) + 1;
  return [localStorage.runs, ...app.args];`;

const run = async (...command: string[]) => said(await wine(command, { env: ON_CPU }))[0];

async function expectToCount(program: string) {
  expect(await run(program, 'é b')).toEqual(['1', 'é b']);
  expect(await run(program)).toEqual(['2']);
}

test('a program made on Linux runs', async () => {
  const project = appThat(COUNT, { id: freshId() });
  addWindowsBinaries(project);
  await expectToCount(path.resolve(project, await pack(project, '--target', 'win32-x64')));
});

test.for(ENGINES)('a program made on Windows runs on %s', async (engine) => {
  const cwd = appThat(COUNT, { id: freshId() });
  await wine([...RVST, 'package', '--engine', engine, '--out', 'my app.exe'], { cwd });
  await expectToCount(path.join(cwd, 'my app.exe'));
});

test('killing a program that runs on Node ends Node', async () => {
  const id = freshId();
  const cwd = appThat('say(1); await new Promise(() => setInterval(() => {}, 1000));', { id });
  await wine([...RVST, 'package', '--engine', 'node', '--out', 'endless.exe'], { cwd });
  const app = start([path.join(cwd, 'endless.exe')], { env: ON_CPU });
  await expect.poll(() => said(app.text())).toEqual([1]);
  // Wine's own `tasklist` lists nothing, but Linux sees its processes.
  const nodes = async () => (await execute('pgrep', ['-fc', `${id}.*node\\.exe`])).stdout.trim();
  expect(await nodes()).toBe('1');
  await wine(['taskkill', '/f', '/im', 'endless.exe']);
  await expect.poll(nodes).toBe('0');
});

test('an installer made on Linux installs, and the app updates itself and uninstalls', async () => {
  const [id, folder] = [freshId(), scratch()];
  const server = createServer(({ url }, response) =>
    createReadStream(path.join(folder, 'updates', url!)).pipe(response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const key = ['--key', path.join(folder, 'key.pem')];
  const updates = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/updates.json`,
    publicKey: (await output(ON_LINUX, ['release', 'keygen', ...key])).trim(),
  };
  const script = `new Notification('Started');
    const update = await updater.check();
    await update?.install();
    localStorage.seen = (localStorage.seen ?? '') + app.version + ' ';
    return [localStorage.seen, update?.version ?? null];`;
  async function release(version: string, format: string) {
    const project = appThat(script, { id, version, updates });
    addWindowsBinaries(project);
    // With a hook to sign it, the uninstaller is made beforehand.
    const flags = ['--target', 'win32-x64', '--format', format, '--sign', 'true'];
    return path.resolve(project, await pack(project, ...flags));
  }
  const newer = await release('2.0.0', 'exe');
  await output(ON_LINUX, ['release', 'sign', newer, ...key, '--out', path.join(folder, 'updates')]);

  await wine([await release('1.0.0', 'nsis'), '/S']);
  const home = path.join(APP_DATA, 'Local/Programs', id);
  expect(readdirSync(home).sort()).toEqual(['licenses.txt', `${id}.exe`, 'uninstall.exe']);
  const open = () => run(path.join(home, `${id}.exe`));
  expect(await open()).toEqual(['1.0.0 ', '2.0.0']);
  expect(await open()).toEqual(['1.0.0 2.0.0 ', null]);

  const keys = ['Microsoft\\Windows\\CurrentVersion\\Uninstall', 'Classes\\AppUserModelId'];
  const exists = async (key: string) =>
    (await start(['reg', 'query', `HKCU\\Software\\${key}\\${id}`]).exited) === 0;
  expect(await Promise.all(keys.map(exists))).toEqual([true, true]);
  await wine([path.join(home, 'uninstall.exe'), '/S']);
  // The uninstaller hands over to a copy of itself, and ends.
  await expect.poll(() => existsSync(home)).toBe(false);
  expect(await Promise.all(keys.map(exists))).toEqual([false, false]);
  expect(readdirSync(path.join(APP_DATA, 'Roaming', id))).not.toEqual([]);
});
