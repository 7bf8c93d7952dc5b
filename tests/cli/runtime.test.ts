// An app's own Rust program serves `invoke` wherever the app runs.
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';
import { launch } from '../../js/testing/src/index.ts';
import { ENGINES, output, pageOf, projectWith, RVST, rvst, scratch } from '../support/command.ts';
import { develop } from '../support/dev.ts';
import { greeter } from '../support/runtime.ts';

const runtime = await greeter();
const invoke = (name: string, args?: unknown) =>
  `__rvst.invoke('${name}', ${JSON.stringify(args)}).catch((it) => it.code + ' ' + it.message)`;
const isRunning = (pid: number) =>
  existsSync(`/proc/${pid}`) && !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z');

test.for(ENGINES)('on %s, errors, panics and its death leave the app running', async (engine) => {
  const { run, stderr, child, exited } = await pageOf({ engine, args: ['--runtime', runtime] });
  expect(await run(invoke('greet', 'Zoë\n\u2028'))).toBe('Hello, Zoë\n\u2028');
  expect(await run(invoke('greet', ''))).toBe('ECOMMAND there is nobody to greet');
  expect(await run(invoke('greet', 1))).toMatch(/^EINVAL/);
  expect(await run(invoke('absent'))).toMatch(/^ENOSYS/);
  expect(await run(invoke('divide', [1, 0]))).toMatch(/^EPANIC/);
  expect(await run(`__rvst.invoke('greet', 'x'.repeat(1e6)).then((it) => it.length)`)).toBe(
    1_000_007,
  );
  await run(invoke('print', '{"ok":true}'));
  await expect.poll(stderr).toContain('{"ok":true}\n');

  await run(`void (globalThis.slow = ${invoke('sleep', 600_000)})`);
  const first = await run(invoke('pid'));
  process.kill(first, 'SIGKILL');
  expect(await run('slow')).toMatch(/^EPIPE .*greet ended before it answered.*SIGKILL/);
  const second = await run(invoke('pid'));
  expect([second === first, isRunning(second)]).toEqual([false, true]);
  child.kill('SIGKILL');
  await exited;
  await expect.poll(() => isRunning(second)).toBe(false);
});

test.for(ENGINES)(
  "the plugin's runtime serves dev, tests and the package on %s",
  { timeout: 300_000 },
  async (engine) => {
    const main = (name: string) =>
      `__rvst.invoke('greet', '${name}').then((text) => (document.body.innerHTML = '<p>' + text), () => {});`;
    const cwd = projectWith({
      'vite.config.js': `import { rvstPlugin } from '@rvst/vite-plugin'; export default {
        plugins: [rvstPlugin({ id: 'org.example.rust', engine: '${engine}', runtime: 'own' })] };`,
      'src/main.js': main('first'),
    });
    symlinkSync(runtime, path.join(cwd, 'own'));
    const { shows, save, close } = await develop(cwd);
    await shows(/Hello, first/);
    save('src/main.js', main('second'));
    await shows(/Hello, second/);
    await close();

    await output(RVST, ['build'], { cwd });
    const app = await launch(path.join(cwd, 'dist'));
    onTestFinished(app.close);
    await app.getByText('Hello, second').waitFor();
    const sandboxed = await launch(path.join(cwd, 'dist'), { engine: 'sandbox' });
    onTestFinished(sandboxed.close);
    expect(await sandboxed.evaluate(invoke('greet', 'stranger'))).toMatch(/^ENOSYS/);

    await output(RVST, ['package', '--out', 'program'], { cwd });
    const RVST_CONFIG = '{ "headless": true, "control": "harness" }';
    const env = { RVST_CONFIG, XDG_CACHE_HOME: scratch() };
    const packaged = harnessOf([], { program: path.join(cwd, 'program'), env });
    onTestFinished(packaged.close);
    expect(await packaged.run(invoke('greet', 'user'))).toBe('Hello, user');
  },
);

test.for(['package', 'snapshot'])('%s refuses a runtime that cannot serve', async (command) => {
  const cwd = scratch({ 'dist/app.js': '' });
  const bytes = readFileSync(runtime);
  bytes.write('9', bytes.indexOf('rvst-build<') + 'rvst-build<'.length);
  writeFileSync(path.join(cwd, 'other'), bytes);
  for (const [program, message] of [
    ['absent', /there is no program at absent/],
    [process.execPath, /is not a program that calls/],
    ['other', /built with another version of RVST \(9\./],
  ] as const) {
    const result = await rvst([command, '--runtime', program], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  }
  expect(existsSync(path.join(cwd, 'release'))).toBe(false);
});
