// The services that Windows provides in a way of its own.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { appThat, ENGINES, onWindows, RVST, said, start, wine } from './wine.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const command = [...RVST, 'run', '--engine', engine, '--renderer', 'cpu', '--data-dir', 'data'];
  const run = async (cwd: string) => said(await wine(command, { cwd }))[0];

  test('a watched folder reports a new file by its plain path', async () => {
    const project = appThat(`fs.makeDir('watched/deep');
      const heard = new Promise((resolve) => fs.watch('watched', (change) => change.kind === 'create' && resolve(change), { recursive: true }));
      fs.writeText('watched/deep/é.txt', 'new');
      return (await heard).paths;`);
    expect(await run(project)).toEqual([onWindows(`${project}/watched/deep/é.txt`)]);
  });

  test('the clipboard and secrets give back what they were given', async () => {
    const project = appThat(`await navigator.clipboard.writeText('Café ☕');
      await __rvst.secrets.set('token', 'sëcret');
      const secret = await __rvst.secrets.get('token');
      await __rvst.secrets.delete('token');
      return [await navigator.clipboard.readText(), secret, await __rvst.secrets.get('token')];`);
    expect(await run(project)).toEqual(['Café ☕', 'sëcret', null]);
  });

  test('a second launch hands its arguments to the first', async () => {
    const cwd = appThat(
      `say('ready');
      return new Promise((resolve) => addEventListener('open', ({ paths }) => resolve(paths)));`,
      { singleInstance: true },
    );
    const first = start(command, { cwd });
    await expect.poll(first.text).toContain('ready');
    expect(said(await wine([...command, '--', 'dist\\app.js'], { cwd }))).toEqual([]);
    expect(await first.exited).toBe(0);
    expect(said(first.text())).toEqual(['ready', [onWindows(`${cwd}/dist/app.js`)]]);
  });

  test('relaunch starts the app again', async () => {
    const cwd = appThat(`fs.writeText('runs', (fs.exists('runs') ? fs.readText('runs') : '') + 'x');
      if (fs.readText('runs') === 'x') await app.relaunch();`);
    await wine(command, { cwd });
    await expect.poll(() => readFileSync(`${cwd}/runs`, 'utf8')).toBe('xx');
  });
});
