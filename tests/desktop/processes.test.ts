// `shell`: other programs, and documents.
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import { isRunning, nativePage } from '../support/native.ts';
import { eventually } from '../support/windows.ts';

describe.for(ENGINES)('on %s', (engine) => {
  test('run drives git, and gives it its arguments as they are', async () => {
    const page = await nativePage({ engine, args: ['--clock', 'virtual'] });
    const message = `$(touch x); "é" 'a b' *`;
    const seen = await page.run(`(async () => {
      const env = { GIT_AUTHOR_NAME: 'A', GIT_COMMITTER_NAME: 'A', EMAIL: 'a@example.org', HOME: dir };
      const git = (...args) => shell.run('git', args, { cwd: dir, env });
      await git('init');
      await git('commit', '--allow-empty', '-m', ${JSON.stringify(message)});
      return [await git('log', '--format=%s'), await git('show', 'nothing')];
    })()`);
    expect(seen).toEqual([
      { status: 0, stdout: `${message}\n`, stderr: '' },
      { status: 128, stdout: '', stderr: expect.stringContaining('nothing') },
    ]);
    expect(readdirSync(page.dir)).toEqual(['.git']);
  });

  test('input, the environment, a signal and each failure', async () => {
    const page = await nativePage({ engine, env: { KEPT: 'kept', GONE: 'gone' } }, { plain: '' });
    const seen = await page.run(`Promise.all([
      shell.run('cat', [], { input: 'é'.repeat(2e6) }).then(({ stdout }) => stdout === 'é'.repeat(2e6)),
      shell.run('true', [], { input: new Uint8Array(1e6) }).then(({ status }) => status),
      shell.run('printenv', ['KEPT', 'GONE', 'NEW'], { env: { GONE: null, NEW: 'new' } }).then(({ stdout }) => stdout),
      ...[
        () => shell.run('sleep', ['600'], { signal: AbortSignal.timeout(50) }).catch(({ name }) => { throw { name } }),
        () => shell.run('echo hello'),
        () => shell.run(dir + '/plain'),
        () => shell.run('true', [], { cwd: dir + '/missing' }),
        () => shell.run('echo', 'hello'),
        () => shell.run('echo', ['a\\0b']),
        () => shell.run('yes'),
      ].map(codeOf),
    ])`);
    expect(seen).toEqual([
      ...[
        true,
        0,
        'kept\nnew\n',
        'TimeoutError',
        'ENOENT',
        'EACCES',
        'ENOENT',
        'TypeError',
        'EINVAL',
        'EFBIG',
      ],
    ]);
  });

  test('spawn streams both ways, and output that is not read holds the child back', async () => {
    const page = await nativePage({ engine });
    const talk = await page.run(`(async () => {
      const cat = shell.spawn('cat');
      const [writer, reader] = [cat.stdin.getWriter(), cat.stdout.pipeThrough(new TextDecoderStream()).getReader()];
      await writer.write('one');
      const first = await reader.read();
      await writer.close();
      return [first.value, (await reader.read()).done, await cat.exited];
    })()`);
    expect(talk).toEqual(['one', true, 0]);

    const pid = await page.run(
      `(globalThis.flood = shell.spawn('head', ['-c', '9000000', '/dev/zero'])).pid`,
    );
    await page.send({ cmd: 'wait', ms: 500 });
    expect(Number(/wchar: (\d+)/.exec(readFileSync(`/proc/${pid}/io`, 'utf8'))![1])).toBeLessThan(
      400_000,
    );
    const read = `new Response(flood.stdout).bytes().then(async ({ length }) => [length, await flood.exited])`;
    expect(await page.run(read)).toEqual([9_000_000, 0]);
    expect(
      await page.run(`{ const it = shell.spawn('sleep', ['600']); it.kill(); it.exited }`),
    ).toBe(143);
    expect(await page.run(`{ const it = shell.spawn('yes'); it.stdout.cancel(); it.exited }`)).toBe(
      141,
    );
  });

  test.for(['close', 'reload', 'SIGTERM', 'SIGKILL'])(
    'children end with the page: %s',
    async (way) => {
      const page = await nativePage({ engine });
      const [child, grandchild] = await page.run(`(async () => {
      const { pid, stdout } = shell.spawn('sh', ['-c', 'trap "" TERM; sleep 20 & echo $!; wait']);
      return [pid, +new TextDecoder().decode((await stdout.getReader().read()).value)];
    })()`);
      expect([child, grandchild].map(isRunning)).toEqual([true, true]);
      if (way === 'close') await page.close();
      else if (way === 'reload') await page.run('location.reload()');
      else page.child.kill(way as NodeJS.Signals);
      const ending = way === 'SIGKILL' ? [child] : [child, grandchild];
      await expect.poll(() => ending.some(isRunning), { timeout: 10_000 }).toBe(false);
    },
  );

  test('a run that is aborted ends, though it ignores being asked to', async () => {
    const page = await nativePage({ engine });
    await page.run(`globalThis.stopper = new AbortController();
      void codeOf(() => shell.run('sh', ['-c', 'trap "" TERM; echo $$ > pid; sleep 600'], { cwd: dir, signal: stopper.signal }))`);
    const pid = () => parseInt(readFileSync(`${page.dir}/pid`, 'utf8'));
    await eventually(pid).toBeGreaterThan(0);
    await page.run('stopper.abort()');
    await eventually(() => isRunning(pid())).toBe(false);
  });

  test('a program that pagehide starts is waited for', async () => {
    const script = `onpagehide = () => void shell.run('sh', ['-c', 'sleep 0.3; touch done'], { cwd: dir })`;
    const page = await nativePage({ engine, script });
    await page.run('0');
    await page.close();
    expect(existsSync(`${page.dir}/done`)).toBe(true);
  });

  test('open takes documents and refuses programs, by any name', async () => {
    const programs = {
      'a.desktop': '',
      'b.EXE.': '',
      'c.txt': '#!/bin/sh',
      'd.pdf': '\x7fELF',
      e: 'ls',
    };
    const page = await nativePage({ engine }, { ...programs, '-n.md': '# Note' });
    for (const name of ['e', '-n.md']) chmodSync(`${page.dir}/${name}`, 0o755);
    symlinkSync('a.desktop', `${page.dir}/link.md`);
    const names = [...Object.keys(programs), 'link.md', 'missing', '-n.md', '.'];
    const codes = await page.run(
      `Promise.all(${JSON.stringify(names)}.map((name) => codeOf(() => shell.open(dir + '/' + name))))`,
    );
    expect(codes).toEqual([...Array(6).fill('EACCES'), 'ENOENT', 'no error', 'no error']);
    expect((await page.send({ cmd: 'native_calls' })).calls).toEqual([
      { name: 'openPath', args: [`${page.dir}/-n.md`] },
      { name: 'openPath', args: [page.dir] },
    ]);
  });

  test('trash keeps the file where the user can bring it back', async () => {
    const XDG_DATA_HOME = scratch();
    const page = await nativePage({ engine, env: { XDG_DATA_HOME } }, { 'a b.md': 'kept' });
    await page.run(`shell.trash(dir + '/a b.md')`);
    expect(readdirSync(page.dir)).toEqual([]);
    expect(readFileSync(`${XDG_DATA_HOME}/Trash/files/a b.md`, 'utf8')).toBe('kept');
    expect(readFileSync(`${XDG_DATA_HOME}/Trash/info/a b.md.trashinfo`, 'utf8')).toContain(
      `Path=${page.dir}/a%20b.md`,
    );
    expect(await page.run(`codeOf(() => shell.trash(dir + '/a b.md'))`)).toBe('ENOENT');
  });

  test('a worker can run programs and SQL', async () => {
    const files = {
      'worker.js': `Promise.all([__rvst.shell.run('echo', ['hi']), __rvst.sql.open(':memory:').then((db) => db.all('SELECT 1 a'))]).then(postMessage)`,
    };
    const page = await nativePage({
      engine,
      files,
      script: `new Worker('worker.js').onmessage = ({ data }) => (log = data)`,
    });
    await eventually(() => page.run('log')).toEqual([
      { status: 0, stdout: 'hi\n', stderr: '' },
      [{ a: 1 }],
    ]);
  });
});

test('the sandbox has none of the system', async () => {
  const page = await nativePage({ engine: 'sandbox' });
  const outcomes = await page.run(`Promise.all([
    () => app.args, () => app.env('HOME'), () => app.quit(), () => app.relaunch(), () => fs.url(dir),
    () => fs.watch(dir, () => {}), () => fs.entries(dir), () => shell.run('true'), () => shell.spawn('true'),
    () => shell.open(dir), () => shell.open('https://example.org'), () => shell.reveal(dir), () => shell.trash(dir),
    () => sql.open(':memory:'), () => secrets.get('a'), () => menu.setApplication([]), () => menu.popup([]),
    () => tray.create(), () => shortcuts.register('F7', () => {}), () => __rvst.updater.check(),
  ].map(async (work) => { try { await work() } catch ({ message }) { return /sandbox/.test(message) } }))`);
  expect(outcomes).toEqual(Array(20).fill(true));
});
