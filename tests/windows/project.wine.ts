// A new project builds, and takes hot updates.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { installLocked, scratch } from '../support/command.ts';
import { ENGINES, RVST, said, SAY, start, wine } from './wine.ts';

test('create, build and dev work', async () => {
  const parent = scratch();
  await wine([...RVST, 'create', 'my app', '-t', 'default'], { cwd: parent });
  const cwd = path.join(parent, 'my app');
  function edit(file: string, change: (text: string) => string) {
    writeFileSync(path.join(cwd, file), change(readFileSync(path.join(cwd, file), 'utf8')));
  }
  // Linux's npm installs the packages, and knows no drives.
  edit('package.json', (text) => text.replaceAll('file:Z:', 'file:'));
  await installLocked(cwd, '--os=win32', '--cpu=x64', '--ignore-scripts', '--install-links');
  await wine([...RVST, 'build'], { cwd });
  expect(await wine([...RVST, 'ascii'], { cwd })).toContain('button');

  // The number changes if the app loses its state.
  edit(
    'src/App.svelte',
    () =>
      `<script>import Label from './Label.svelte'; const n = Math.random();</script><Label {n} />`,
  );
  const label = (code: string) =>
    writeFileSync(
      path.join(cwd, 'src/Label.svelte'),
      `<script>${SAY} let { n } = $props(); $effect(() => { ${code} });</script>`,
    );
  for (const engine of ENGINES) {
    label(`say(['first', n])`);
    const app = start([...RVST, 'dev', '--engine', engine, '--renderer', 'cpu'], { cwd });
    await expect.poll(app.text).toContain('["first"');
    const [, number] = said(app.text()).at(-1);
    label(`say(['second', n]); setTimeout(close, 500)`);
    await expect.poll(app.text).toContain('["second"');
    expect(said(app.text()).at(-1)).toEqual(['second', number]);
    expect(await app.exited, app.text()).toBe(0);
  }
});
