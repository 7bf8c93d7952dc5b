// `__rvst.fs`, on the real disk.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, execute, pageOf, RVST, scratch } from '../support/command.ts';

declare const __rvst: any;

describe.for(ENGINES)('on %s', (engine) => {
  test.for(['waiting', 'promised'])(
    'the %s operations work, and fail as Node does',
    async (form) => {
      const folder = scratch();
      const { run } = await pageOf({ engine });
      const seen = await run(
        async ([folder, form]) => {
          const fs = form === 'promised' ? __rvst.fs.promises : __rvst.fs;
          const at = (name: string) => `${folder}/${name}`;
          const failure = async (work: () => unknown) => {
            try {
              return await work();
            } catch (error: any) {
              return [error.code ?? error.name, error.path?.slice(folder.length)];
            }
          };
          await fs.makeDir(at('a b/#ü'));
          await fs.writeText(at('a b/text'), 'é😀');
          await fs.writeBytes(at('a b/draft'), new Uint8Array([9, 0, 255, 9]).subarray(1, 3));
          await fs.rename(at('a b/draft'), at('a b/bytes'));
          const { modified, ...info } = await fs.stat(at('a b/text'));
          return [
            await fs.readText(at('a b/text')),
            [...(await fs.readBytes(at('a b/bytes')))],
            await fs.readDir(at('a b')),
            [info, Math.abs(Date.now() - modified) < 60_000],
            await failure(() => fs.readText(at('none'))),
            await failure(() => fs.readText(at('a b'))),
            await failure(() => fs.writeText(at('a b/text/x'), '')),
            await failure(() => fs.remove(at('a b'))),
            await failure(() => fs.writeText(at('x'), 5)),
            await fs.exists(at('a b')),
            await fs.remove(at('a b'), { recursive: true }),
            await fs.exists(at('a b')),
          ];
        },
        [folder, form],
      );
      expect(seen).toEqual([
        'é😀',
        [0, 255],
        ['#ü', 'bytes', 'text'],
        [{ size: 6, isFile: true, isDirectory: false }, true],
        ['ENOENT', '/none'],
        ['EISDIR', '/a b'],
        ['ENOTDIR', '/a b/text/x'],
        ['ENOTEMPTY', '/a b'],
        ['TypeError', null],
        true,
        null,
        false,
      ]);
    },
  );

  test('stat gives a time before 1970 as it is', async () => {
    const file = `${scratch({ old: '' })}/old`;
    await execute('touch', ['-d', '1969-12-31T23:59:00Z', file]);
    const { run } = await pageOf({ engine });
    expect(await run((file) => __rvst.fs.stat(file).modified, file)).toBe(-60_000);
  });

  test('readText reads what editors save, and names the cause otherwise', async () => {
    const utf16 = Buffer.from('\ufeffgrüß', 'utf16le');
    const folder = scratch({
      1: 'grüß',
      2: '\ufeffgrüß',
      3: utf16,
      4: Buffer.from(utf16).swap16(),
      5: Buffer.from('ok\ngrüß', 'latin1'),
      6: utf16.subarray(2),
    });
    const { run } = await pageOf({ engine });
    const texts = await run((folder) => {
      const read = (name: string) =>
        __rvst.fs.promises.readText(`${folder}/${name}`).catch(({ message }: Error) => message);
      return Promise.all(__rvst.fs.readDir(folder).map(read));
    }, folder);
    expect(texts).toEqual([
      ...Array(4).fill('grüß'),
      expect.stringContaining('line 2 is not valid UTF-8'),
      expect.stringContaining('UTF-16 without a byte-order mark'),
    ]);
  });

  test('a write that runs out of room leaves the old file whole', async () => {
    const folder = scratch({ notes: 'old' });
    const app = scratch({
      'app.js': `try { __rvst.fs.writeText(${JSON.stringify(`${folder}/notes`)}, 'x'.repeat(1e6)) }
        catch (error) { document.body.append(error.code) }`,
    });
    const command = [RVST, 'ascii', '--engine', engine, `${app}/app.js`];
    const limited = await execute('sh', ['-c', 'ulimit -f 400; exec "$@"', 'sh', ...command]);
    expect(limited.stdout).toContain('EFBIG');
    expect([readdirSync(folder), readFileSync(`${folder}/notes`, 'utf8')]).toEqual([
      ['notes'],
      'old',
    ]);
  });

  test('writes keep their order, and finish though the app ends', async () => {
    const file = path.join(scratch(), 'notes');
    const page = await pageOf({ engine });
    await page.run((file) => {
      onpagehide = () => {
        __rvst.fs.promises.writeText(file, 'x'.repeat(5e6));
        __rvst.fs.promises.writeText(file, 'last');
      };
    }, file);
    await page.close();
    expect(readFileSync(file, 'utf8')).toBe('last');
  });
});
