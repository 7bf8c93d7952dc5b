// An app that is stuck, and a world around it that fails.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, RVST, scratch } from '../support/command.ts';
import { startDisplay } from '../support/display.ts';
import { eventually, openWindow, sampleApp, startDesktop } from '../support/windows.ts';

const STUCK = `setTimeout(() => { localStorage.kept = 'yes'; console.log('stuck'); for (;;); });`;

describe.for(ENGINES)('on %s', (engine) => {
  test.for(['SIGINT', 'SIGTERM'] as const)(
    '%s ends a stuck app, and its storage is whole',
    async (how, context) => {
      const { env, find, open } = await startDesktop(context);
      const args = ['--data-dir', scratch()];
      const app = open(RVST, ['run', '--engine', engine, ...args, sampleApp({ script: STUCK })]);
      await find();
      await eventually(() => app.stderr).toBe('stuck\n');
      app.child.kill(how);
      await app.exited;
      expect([app.child.exitCode, app.child.signalCode, app.stderr]).toEqual([
        null,
        how,
        'stuck\n',
      ]);
      expect(await (await openWindow(env, { engine, args })).run('localStorage.kept')).toBe('yes');
    },
  );

  test('a closed stderr does no harm, and a closed stdout ends the harness in order', async (context) => {
    const { env } = await startDisplay(context);
    const script = `setInterval(() => console.log('tick'), 5); onpagehide = () => (localStorage.left = 'yes');`;
    const args = ['--data-dir', scratch()];
    const child = spawn(
      RVST,
      ['test', 'launch', '--engine', engine, ...args, sampleApp({ script })],
      {
        env: { ...process.env, ...env },
      },
    );
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stderr.destroy();
    child.stdin.write('{"cmd":"wait","ms":100}\n');
    expect(JSON.parse((await once(child.stdout, 'data'))[0])).toMatchObject({ ok: true });
    child.stdout.destroy();
    child.stdin.write('{"cmd":"snapshot"}\n');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(await (await openWindow(env, { engine, args })).run('localStorage.left')).toBe('yes');
  });

  test('a window asked to have no size keeps a pixel, and draws again', async (context) => {
    const { env, pixel } = await startDisplay(context);
    const page = await openWindow(env, { engine, css: 'html { background: red }' });
    await page.run('__rvst.setSize(0, -5)');
    await eventually(() => page.run('[innerWidth, innerHeight]')).toEqual([1, 1]);
    await page.run('__rvst.setSize(200, 200)');
    await eventually(() => pixel(150, 150)).toEqual([255, 0, 0]);
    expect(page.stderr()).toBe('');
  });
});
