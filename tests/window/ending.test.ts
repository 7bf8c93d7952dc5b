// However an app ends, nothing is torn down under its threads, and its streams are left in order.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, readdirSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, type TestContext } from 'vitest';
import { ENGINES, execute, output, RVST, rvst, scratch } from '../support/command.ts';
import { requireTools, startDisplay } from '../support/display.ts';
import { openTerminal } from '../support/terminal.ts';
import { sampleApp, startDesktop } from '../support/windows.ts';

const HOSTS = [
  { engine: 'node', thread: '' },
  { engine: 'node', thread: 'main' },
  { engine: 'quickjs', thread: '' },
];

/** Loads a library that says when its exit handler runs, as a stand-in for a GPU driver. */
async function withLibrary(context: TestContext) {
  requireTools(context, ['cc']);
  const cwd = scratch({
    'library.c': `#include <stdio.h>
      __attribute__((destructor)) static void end(void) { fputs("torn down\\n", stderr); }`,
  });
  await output('cc', ['-shared', '-fPIC', '-o', 'library.so', 'library.c'], { cwd });
  return { LD_PRELOAD: path.join(cwd, 'library.so') };
}

test.for(HOSTS)('no library is torn down with %o', async ({ engine, thread }, context) => {
  const display = await startDisplay(context);
  const env = { ...display.env, ...(await withLibrary(context)), RVST_WINDOW_THREAD: thread };
  const app = sampleApp({ script: 'requestAnimationFrame(() => close())' });
  const args = ['run', '--engine', engine, '--renderer', 'cpu', app];
  expect(await rvst(args, { env })).toEqual({ status: 0, stdout: '', stderr: '' });

  const { status, stderr } = await rvst(args, { env: { ...env, DISPLAY: '' } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot open a window')]);
  expect(stderr).not.toContain('torn down');
});

test("process.exit runs Node's listeners, and keeps the status that they set", async (context) => {
  const env = { ...(await startDisplay(context)).env, ...(await withLibrary(context)) };
  const script = `import process from 'node:process';
    process.on('exit', (code) => (process.exitCode = code + 1)); process.exit(6)`;
  const args = ['run', '--renderer', 'cpu', sampleApp({ script })];
  expect(await rvst(args, { env })).toEqual({ status: 7, stdout: '', stderr: '' });
});

test('a profiled app ends as Node does, and so has its profile', async (context) => {
  const env = { ...(await startDisplay(context)).env, ...(await withLibrary(context)) };
  const cwd = scratch();
  const flags = ['--experimental-vm-modules', '--no-warnings', '--cpu-prof'];
  const args = [...flags, RVST, 'run', '--renderer', 'cpu', sampleApp({ script: 'close()' })];
  const { status, stderr } = await execute(process.execPath, args, { cwd, env });
  expect([status, stderr]).toEqual([0, 'torn down\n']);
  expect(readdirSync(cwd)).toEqual([expect.stringMatching(/\.cpuprofile$/)]);
});

test('a pipe that the app wrote to blocks again for the next program', async (context) => {
  const { env } = await startDisplay(context);
  const app = sampleApp({
    script: `import process from 'node:process'; process.stdout.write('hello\\n'); close()`,
  });
  const line = '{ "$0" run --renderer cpu "$1"; cat /proc/self/fdinfo/1; } | cat';
  const printed = await output('sh', ['-c', line, RVST, app], { env });
  const [, flags] = /^hello\n[^]*^flags:\s+(\d+)/m.exec(printed)!;
  expect(parseInt(flags, 8) & constants.O_NONBLOCK).toBe(0);
});

test('a terminal that the app made raw has its modes back', async (context) => {
  const { env } = await startDisplay(context);
  const app = sampleApp({
    script: `import process from 'node:process'; process.stdin.setRawMode(true); close()`,
  });
  const line =
    'found=$(stty -g); "$0" run --renderer cpu "$1" && test "$(stty -g)" = "$found" && echo same';
  const terminal = openTerminal('sh', ['-c', line, RVST, app], { env });
  await terminal.exited;
  expect(terminal.lines()).toEqual(['same']);
});

describe.for(ENGINES)('on %s', (engine) => {
  test('a command that ends the app has its reply', async (context) => {
    const { env } = await startDisplay(context);
    const app = sampleApp({
      html: '<button>Quit</button>',
      script: `document.querySelector('button').onclick = () => close()`,
    });
    const args = ['test', 'launch', '--renderer', 'cpu', '--engine', engine, app];
    const printed = await output(RVST, args, { env, input: '{"cmd":"click","text":"Quit"}\n' });
    expect(JSON.parse(printed)).toMatchObject({ ok: false, error: 'the app has ended.' });
  });

  test('a reply is printed whole, though the window is closed meanwhile', async (context) => {
    const { env, find } = await startDesktop(context);
    const app = sampleApp({ script: `onpagehide = () => console.log('ending')` });
    const args = ['test', 'launch', '--renderer', 'cpu', '--engine', engine, app];
    const child = spawn(RVST, args, { env: { ...process.env, ...env } });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stdin.write(`${JSON.stringify({ cmd: 'eval', js: `'x'.repeat(4_000_000)` })}\n`);
    await once(child.stdout, 'readable');
    const ending = once(child.stderr, 'data');
    await (await find()).close();
    await ending;
    await sleep(200);
    expect(JSON.parse(await text(child.stdout)).value).toHaveLength(4_000_000);
  });
});
