// `app`, and one instance for each user, in packaged programs.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, execute, launch, output, RVST, scratch } from '../support/command.ts';
import { eventually, sampleApp, startDesktop } from '../support/windows.ts';

const manifest = { name: 'Sample', version: '1.2.3', singleInstance: true };
const script = `const { app, fs } = __rvst;
  const note = (...line) => fs.writeText(app.env('LOG'), fs.readText(app.env('LOG')) + JSON.stringify(line) + '\\n');
  note('start', ...app.args);
  onpagehide = () => note('pagehide');
  addEventListener('open', ({ paths, urls, args, cwd }) => {
    if (args[0] === '--quit') app.quit(7);
    else if (args[0] === '--again') app.relaunch();
    else note(paths, urls, cwd);
  });`;

describe.for(ENGINES)('on %s', (engine) => {
  test('the app knows itself, and only its own arguments', async () => {
    const page = launch(
      ['--headless', '--engine', engine, sampleApp({ manifest }), '--', '--help', 'a b'],
      { WORD: 'é' },
    );
    expect(
      await page.run(
        `({ ...__rvst.app, word: __rvst.app.env('WORD'), none: __rvst.app.env('NO=NE') })`,
      ),
    ).toEqual({
      ...{ id: 'org.example.sample', name: 'Sample', version: '1.2.3', platform: 'linux' },
      ...{ args: ['--help', 'a b'], word: 'é' },
    });
    await page.run('void setTimeout(() => __rvst.app.quit(3))');
    expect(await page.exited).toBe(3);
  });

  test('a packaged app that fails at start says why, in a dialog and a log', async (context) => {
    const desktop = await startDesktop(context);
    const program = path.join(scratch(), 'sample');
    const app = sampleApp({ manifest, script: 'throw new RangeError("no <b>room</b>")' });
    await output(RVST, ['package', app, '--engine', engine, '--out', program]);
    const { exited } = desktop.open(program, []);
    await desktop.answer('Sample could not start', 'Return');
    expect(await exited).toBe(1);
    const log = `${desktop.env.XDG_DATA_HOME}/org.example.sample/start-failure.log`;
    expect(readFileSync(log, 'utf8')).toMatch(/RangeError: no <b>room<\/b>\n +at /);
    expect(await desktop.open(program, [], { DISPLAY: '' }).exited).toBe(1);
    expect(readFileSync(log, 'utf8')).toContain('cannot open a window');
  }, 240_000);

  test('later launches hand over and end, and a crash leaves no lock', async (context) => {
    const desktop = await startDesktop(context);
    const cwd = scratch({ log: '' });
    const [program, LOG] = [path.join(cwd, 'sample'), path.join(cwd, 'log')];
    await output(RVST, [
      'package',
      sampleApp({ manifest, script }),
      '--engine',
      engine,
      '--out',
      program,
    ]);
    const lines = () =>
      readFileSync(LOG, 'utf8')
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    const again = async (...args: string[]) =>
      expect(await execute(program, args, { cwd, env: { ...desktop.env, LOG } })).toMatchObject({
        status: 0,
        stderr: '',
      });

    const crashed = desktop.open(program, ['first'], { LOG });
    await eventually(lines).toEqual([['start', 'first']]);
    await again(
      '-v',
      `../${path.basename(cwd)}/a b.md`,
      'notes://1?x',
      'file:///b%20c',
      '--',
      '-d',
    );
    await eventually(() => lines()[1]).toEqual([
      [`${cwd}/a b.md`, '/b c', `${cwd}/-d`],
      ['notes://1?x'],
      cwd,
    ]);
    expect(statSync(`${desktop.env.XDG_DATA_HOME}/org.example.sample/.instance`).mode & 0o777).toBe(
      0o700,
    );
    crashed.child.kill('SIGKILL');
    await crashed.exited;

    const rivals = ['x', 'x', 'x'].map((name) => desktop.open(program, [name], { LOG }));
    const handed = [[`${process.cwd()}/x`], [], process.cwd()];
    await eventually(() => lines().slice(2)).toEqual([['start', 'x'], handed, handed]);
    await again('--again');
    await eventually(() => lines().slice(5)).toEqual([['pagehide'], ['start', 'x']]);
    await again('--quit');
    expect((await Promise.all(rivals.map(({ exited }) => exited))).sort()).toEqual([0, 0, 7]);
  }, 240_000);
});
