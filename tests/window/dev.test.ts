// `rvst dev` in a real window, which macOS serves on the main thread and the others do not.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';
import { ENGINES, projectWith, ROOT } from '../support/command.ts';
import { startDesktop } from '../support/windows.ts';

const page = (color: string) =>
  `<svelte:head><title>Sample</title></svelte:head><div></div>
  <style>div { position: fixed; inset: 0; background: ${color} }</style>`;

describe.for(ENGINES)('on %s', (engine) => {
  test('an edit shows in a window that the main thread serves', async (context) => {
    const desktop = await startDesktop(context);
    const template = (file: string) => readFileSync(path.join(ROOT, 'templates/default', file));
    const cwd = projectWith({
      'vite.config.ts': template('vite.config.ts'),
      'src/entry.ts': template('src/entry.ts'),
      'src/App.svelte': page('red'),
    });
    const app = harnessOf(['dev', '--harness', '--engine', engine, '--renderer', 'cpu'], {
      cwd,
      env: { ...desktop.env, RVST_WINDOW_THREAD: 'main', NODE_ENV: undefined, VITEST: undefined },
    });
    onTestFinished(() => app.close());
    await app.ask({ cmd: 'ascii' });
    const window = await desktop.find();
    const shown = expect.poll(
      async () => {
        const { x, y } = await window.box();
        return desktop.pixel(x + 50, y + 50);
      },
      { timeout: 60_000 },
    );
    await shown.toEqual([255, 0, 0]);
    writeFileSync(path.join(cwd, 'src/App.svelte'), page('blue'));
    await shown.toEqual([0, 0, 255]);
  });
});
