// A saved file stays the file that its user knows, and saving leaves nothing else.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ENGINES, execute, output, pageOf, RVST, scratch } from '../support/command.ts';

declare const __rvst: any;

const read = (file: string) => fs.readFileSync(file, 'utf8');
const python = (code: string, file: string) =>
  output('python3', ['-c', `import os, sys; file = sys.argv[1]; ${code}`, file]);

describe.for(ENGINES)('on %s', (engine) => {
  async function save(file: string, ...texts: string[]) {
    const page = await pageOf({ engine });
    for (const text of texts)
      await page.run(([file, text]) => __rvst.fs.writeText(file, text), [file, text]);
  }

  test('every name of a file has the new text', async () => {
    const folder = scratch({ one: 'old' });
    fs.linkSync(`${folder}/one`, `${folder}/two`);
    await save(`${folder}/one`, 'a longer text', 'short');
    expect([read(`${folder}/two`), fs.readdirSync(folder)]).toEqual(['short', ['one', 'two']]);
  });

  test('a file with two names is whole after a write that runs out of room', async () => {
    const folder = scratch({ one: 'old' });
    fs.linkSync(`${folder}/one`, `${folder}/two`);
    const app = scratch({ 'app.js': `__rvst.fs.writeText('${folder}/one', 'x'.repeat(1e6))` });
    const command = [RVST, 'ascii', '--engine', engine, app];
    const { stderr } = await execute('sh', ['-c', 'ulimit -f 400; exec "$@"', 'sh', ...command]);
    expect([stderr, read(`${folder}/two`)]).toEqual([expect.stringContaining('EFBIG'), 'old']);
  });

  test('a kill leaves a whole text in or beside a file with two names, until the next save', async () => {
    const folder = scratch({ one: 'old' });
    fs.linkSync(`${folder}/one`, `${folder}/two`);
    const spare = `${folder}/one.rvst-unsaved`;
    const { child, exited } = await pageOf({
      engine,
      script: `for (let count = 0; ; count++) __rvst.fs.writeText('${folder}/one', count % 2 ? 'a'.repeat(8e6) : 'b'.repeat(4e6))`,
    });
    const isStoppedInAWrite = async () => {
      child.kill('SIGSTOP');
      await new Promise((done) => setTimeout(done, 100));
      return fs.existsSync(spare) || !child.kill('SIGCONT');
    };
    await expect.poll(isStoppedInAWrite, { timeout: 50_000, interval: 20 }).toBe(true);
    child.kill('SIGKILL');
    await exited;
    expect(['a'.repeat(8e6), 'b'.repeat(4e6)].includes(read(spare))).toBe(true);
    await save(`${folder}/one`, 'saved');
    expect([read(`${folder}/two`), fs.readdirSync(folder)]).toEqual(['saved', ['one', 'two']]);
  });

  test('links stay links, though they lead to nothing yet', async () => {
    const folder = scratch({ 'deep/other': '' });
    fs.symlinkSync('deep/second', `${folder}/first`);
    fs.symlinkSync('not-yet', `${folder}/deep/second`);
    await save(`${folder}/first`, 'made', 'changed');
    expect([fs.readlinkSync(`${folder}/first`), read(`${folder}/deep/not-yet`)]).toEqual([
      'deep/second',
      'changed',
    ]);
  });

  test.runIf(process.platform === 'linux')('the mode, owner and attributes stay', async () => {
    const file = `${scratch({ notes: 'old' })}/notes`;
    await python(`os.setxattr(file, 'user.tag', b'red')`, file);
    fs.chmodSync(file, 0o640);
    if (process.getuid!() === 0) fs.chownSync(file, 1234, 4321);
    const { uid, gid, mode } = fs.statSync(file);
    await save(file, 'new');
    expect([read(file), fs.statSync(file)]).toMatchObject(['new', { uid, gid, mode }]);
    expect(await python(`print(os.getxattr(file, 'user.tag'))`, file)).toBe("b'red'\n");
  });

  test('a draft that a killed save has left goes with the next save in its folder', async () => {
    const folder = scratch({ '.rvst-draft-abc123': 'half', '.tmpabc123': "somebody else's" });
    const writer = await pageOf({
      engine,
      script: `for (let count = 0; ; console.log(++count)) __rvst.fs.writeText('${folder}/notes', 'x'.repeat(2e6))`,
    });
    await expect.poll(writer.stderr, { timeout: 30_000 }).toContain('3');
    writer.child.kill('SIGKILL');
    await writer.exited;
    expect(read(`${folder}/notes`).length).toBe(2e6);
    await save(`${folder}/other`, '');
    expect(fs.readdirSync(folder)).toEqual(['.tmpabc123', 'notes', 'other']);
  });

  test('a call that waits comes after those that were queued before it', async () => {
    const file = `${scratch()}/notes`;
    const page = await pageOf({ engine });
    const seen = await page.run(async (file) => {
      const { fs } = __rvst;
      const queued = [
        fs.promises.writeText(file, 'x'.repeat(5e6)),
        fs.promises.writeText(file, 'old'),
      ];
      const between = fs.readText(file);
      queued.push(fs.promises.readText(file), fs.promises.writeText(file, 'older'));
      fs.writeText(file, 'last');
      queued.push(fs.promises.readText(file));
      return [between, ...(await Promise.all(queued))];
    }, file);
    expect([seen, read(file)]).toEqual([['old', null, null, 'old', null, 'last'], 'last']);
  });
});
