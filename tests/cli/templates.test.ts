// Each template, from `rvst create` to its own checks and tests.
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  ENGINES,
  installLocked,
  launch,
  npm,
  output,
  ROOT,
  RVST,
  scratch,
} from '../support/command.ts';

test.for(['default', 'tailwind', 'dashboard', 'notes', 'shadcn', 'sveltekit', 'terminal'])(
  'the %s template installs, passes its checks and has no findings',
  { timeout: 900_000 },
  async (template) => {
    const cwd = scratch();
    await output(RVST, ['create', '.', '-t', template], { cwd });
    await installLocked(cwd);
    await npm(cwd, 'run', 'check');
    expect(await npm(cwd, 'test')).toMatch(/Tests.*\d passed/);
    const built = path.join(cwd, template === 'sveltekit' ? 'build' : 'dist');
    const app = launch(['--headless', ...(template === 'terminal' ? ['--terminal'] : []), built]);
    // The tests run on the engine that ships, the only one to have this class.
    expect(await app.run(`typeof globalThis[Symbol.for('InternalError')]`).finally(app.close)).toBe(
      'function',
    );
    for (const [engine, scheme] of [
      ['node', 'light'],
      ['quickjs', 'dark'],
    ]) {
      const flags = ['--fail-on=warning', `--engine=${engine}`, `--color-scheme=${scheme}`];
      if (template === 'terminal') flags.push('--terminal');
      await output(RVST, ['analyze', 'all', ...flags], { cwd });
    }
  },
);

test.for(ENGINES)('the dashboard remembers its theme on %s', async (engine) => {
  const args = [
    '--headless',
    '--engine',
    engine,
    '--data-dir',
    scratch(),
    path.join(ROOT, 'templates/dashboard/dist'),
  ];
  const first = launch(args);
  await first.send({ cmd: 'click', role: 'button', name: 'Use the dark theme' });
  await first.close();
  const second = launch(args);
  expect(await second.run('getComputedStyle(document.body).backgroundColor')).toBe(
    'rgb(11, 13, 20)',
  );
  await second.close();
});
