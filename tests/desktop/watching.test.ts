// `fs.watch`, `fs.url`, and the operations on trees.
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ENGINES, pictureOf, pngOf } from '../support/command.ts';
import { nativePage } from '../support/native.ts';
import { eventually } from '../support/windows.ts';

const WATCH = `globalThis.watch = (name, options) => fs.watch(dir + name,
  ({ kind, paths }) => log.push(...paths.map((path) => kind + ' ' + path.slice(dir.length + 1))), options);`;

async function watching(engine: string, files: Record<string, string>) {
  const page = await nativePage({ engine, script: WATCH }, files);
  const at = (name: string) => `${page.dir}/${name}`;
  /** A busy machine may tell of a new file's content apart from the file. */
  async function sees(...changes: string[]) {
    const isEcho = (line: string) =>
      changes.includes(line.replace(/^modify/, 'create')) && !changes.includes(line);
    const read = async () =>
      ((await page.run('[...new Set(log)].sort()')) as string[]).filter((line) => !isEcho(line));
    await eventually(read).toEqual(changes);
    await page.run('log = []');
  }
  return { ...page, at, sees };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('a file is followed through saves by rename, and its neighbours are not', async () => {
    const { run, at, sees } = await watching(engine, { 'a.md': '', 'b.md': '' });
    await run(`globalThis.stop = watch('/a.md'); watch('/b.md')()`);
    for (const text of ['one', 'two']) {
      fs.writeFileSync(at('b.md'), text);
      fs.writeFileSync(at('a.md.tmp'), text);
      fs.renameSync(at('a.md.tmp'), at('a.md'));
      await sees('modify a.md');
    }
    fs.rmSync(at('a.md'));
    await sees('remove a.md');
    fs.writeFileSync(at('a.md'), '');
    await sees('create a.md');
    await run(
      `stop(); watch('/b.md'); fs.writeText(dir + '/a.md', ''); fs.writeText(dir + '/b.md', '')`,
    );
    await sees('modify b.md');
    expect(await run(`codeOf(() => watch('/missing'))`)).toBe('ENOENT');
  });

  test('a tree is followed as folders come, move and go', async () => {
    const { run, at, sees } = await watching(engine, {
      'notes/old/a.md': '',
      'outside/deep/b.md': '',
    });
    await run(`void watch('/notes', { recursive: true })`);
    fs.renameSync(at('outside'), at('notes/in'));
    await sees('create notes/in', 'create notes/in/deep', 'create notes/in/deep/b.md');
    fs.renameSync(at('notes/old'), at('notes/new'));
    await sees(
      'create notes/new',
      'create notes/new/a.md',
      'remove notes/old',
      'remove notes/old/a.md',
    );
    fs.appendFileSync(at('notes/in/deep/b.md'), '!');
    await run(`fs.writeText(dir + '/notes/new/a.md', '!')`);
    await sees('modify notes/in/deep/b.md', 'modify notes/new/a.md');
    fs.rmSync(at('notes/new'), { recursive: true });
    await sees('remove notes/new', 'remove notes/new/a.md');
  });

  test('a folder is followed after it has been replaced, and so is a file in it', async () => {
    const { run, at, sees } = await watching(engine, { 'out/site/a.md': '', 'next/b.md': '' });
    await run(`globalThis.stop = watch('/out/site', { recursive: true })`);
    fs.rmSync(at('out'), { recursive: true });
    await sees('remove out/site', 'remove out/site/a.md');
    fs.mkdirSync(at('out/site/deep'), { recursive: true });
    await sees('create out/site', 'create out/site/deep');
    fs.writeFileSync(at('out/site/deep/c.md'), '');
    await sees('create out/site/deep/c.md');

    fs.renameSync(at('out/site'), at('old'));
    fs.renameSync(at('next'), at('out/site'));
    await eventually(() => run('log')).toContain('create out/site/b.md');
    await run('log = []');
    fs.writeFileSync(at('old/deep/c.md'), '!');
    fs.writeFileSync(at('out/site/b.md'), '!');
    await sees('modify out/site/b.md');

    await run(`stop(); void watch('/out/site/b.md')`);
    fs.rmSync(at('out/site'), { recursive: true });
    await sees('remove out/site/b.md');
    fs.mkdirSync(at('out/site'));
    fs.writeFileSync(at('out/site/b.md'), '');
    await sees('create out/site/b.md');
  });

  test('a link is followed to its file, and past a save that replaces the link', async () => {
    const { run, at, sees } = await watching(engine, { 'kept/a.md': '' });
    fs.symlinkSync('kept/a.md', at('link.md'));
    await run(`void watch('/link.md')`);
    fs.writeFileSync(at('kept/a.md'), '!');
    await sees('modify link.md');
    fs.writeFileSync(at('draft'), '');
    fs.renameSync(at('draft'), at('link.md'));
    await sees('modify link.md');
    fs.writeFileSync(at('link.md'), '!');
    await sees('modify link.md');
  });

  test('watches that overlap end one by one, and share one of the system', async () => {
    const { run, at, sees, child } = await watching(engine, { 'a/b/c/d.md': '', 'a/e.md': '' });
    const start = ['/a', '/a/b', '/a/b/c'].flatMap((name) => [
      `watch('${name}')`,
      `watch('${name}', { recursive: true })`,
    ]);
    for (const order of [start, [...start].reverse()]) {
      for (const kept of start.slice(1)) {
        await run(`globalThis.stops = [${order}];
          globalThis.last = stops.splice(${order.indexOf(kept)}, 1)[0];
          stops.forEach((stop) => stop())`);
        const name = kept === `watch('/a/b')` ? 'a/b/new.md' : 'a/b/c/new.md';
        fs.writeFileSync(at(name), '');
        await sees(`create ${name}`);
        fs.rmSync(at(name));
        await sees(`remove ${name}`);
        await run('last()');
      }
    }
    const descriptors = `/proc/${child.pid}/fdinfo`;
    const watched = () =>
      fs.readdirSync(descriptors).flatMap((name) => {
        const lines = fs.readFileSync(`${descriptors}/${name}`, 'utf8').match(/^inotify /gm);
        return lines ? lines.length : [];
      });
    expect(watched()).toEqual([]);
    await run(`void [${start}]`);
    expect(watched()).toEqual([3]);
  });

  test('without recursive, only the entries of the folder count', async () => {
    const { run, at, sees } = await watching(engine, { 'deep/a.md': '' });
    await run(`void watch('')`);
    fs.writeFileSync(at('deep/a.md'), '!');
    fs.writeFileSync(at('b.md'), '');
    await sees('create b.md');
  });

  test('copy, lstat and entries', async () => {
    const page = await nativePage(
      { engine },
      { 'a/b/c.txt': 'c', 'a/run': '#!', 'old.txt': 'old' },
    );
    const at = (name: string) => `${page.dir}/${name}`;
    fs.chmodSync(at('a/run'), 0o750);
    fs.symlinkSync('nowhere', at('a/link'));
    const seen = await page.run(`(async () => [
      await fs.copy(dir + '/a', dir + '/z'), await fs.promises.copy(dir + '/a/b/c.txt', dir + '/old.txt'),
      await fs.copy(dir + '/old.txt', dir + '/old.txt'), await fs.entries(dir + '/z'), await fs.lstat(dir + '/z/link'),
      await codeOf(() => fs.copy(dir + '/a', dir + '/a/b/a')), await codeOf(() => fs.copy(dir + '/no', dir + '/old.txt')),
    ].slice(3))()`);
    expect(seen).toEqual([
      [
        { name: 'b', kind: 'directory' },
        { name: 'link', kind: 'symlink' },
        { name: 'run', kind: 'file' },
      ],
      expect.objectContaining({ isSymbolicLink: true, isFile: false }),
      'EINVAL',
      'ENOENT',
    ]);
    expect(['z/b/c.txt', 'old.txt'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual([
      'c',
      'c',
    ]);
    expect(fs.statSync(at('z/run')).mode & 0o777).toBe(0o750);
  });

  test('fs.url shows one file, follows its changes, and leads to no other', async () => {
    const files = {
      'a #é?.png': pngOf([255, 0, 0]),
      'secret.txt': 'secret',
      'code.js': 'log.push("ran")',
    };
    const page = await nativePage(
      { engine, css: 'img, p { width: 50px; height: 50px; margin: 0; display: block }' },
      files,
    );
    const show = `document.body.innerHTML = '<img src="URL"><p style="background: url(URL)">'.replaceAll('URL', fs.url(dir + '/a #é?.png'))`;
    for (const colour of [
      [255, 0, 0],
      [0, 0, 255],
    ]) {
      fs.writeFileSync(`${page.dir}/a #é?.png`, pngOf(colour));
      await page.run(show);
      const picture = await pictureOf(page);
      expect([picture.at(25, 25), picture.at(25, 75)]).toEqual([colour, colour]);
    }
    const seen = await page.run(`(async () => {
      const url = fs.url(dir + '/code.js');
      const swapped = url.split('/').with(4, btoa(dir + '/secret.txt').replaceAll('=', '')).with(-1, 'secret.txt').join('/');
      const status = async (address) => (await fetch(address)).status;
      return [await (await fetch(url)).text(), await status(new URL('secret.txt', url)), await status(swapped),
        await status(fs.url(dir)), await import(url).then(() => 'imported', () => 'refused'), log];
    })()`);
    expect(seen).toEqual(['log.push("ran")', 404, 404, 404, 'refused', []]);
  });
});

test('when the system drops news, what has changed is found, and nothing else', async () => {
  const { run, at, child } = await watching('quickjs', { 'same.md': '', 'a.md': '', x: '', y: '' });
  // Longer than the coarsest clock of a file system.
  await sleep(3100);
  await run(`void watch('', { recursive: true })`);
  const room = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'));
  child.kill('SIGSTOP');
  for (let n = 0; n < room + 100; n++) fs.appendFileSync(at(n % 2 ? 'x' : 'y'), '!');
  fs.writeFileSync(at('a.md'), '!');
  fs.mkdirSync(at('new'));
  child.kill('SIGCONT');
  const seen = () => run('[...new Set(log)].sort()');
  await eventually(seen).toEqual(['create new', 'modify a.md', 'modify x', 'modify y']);
  fs.writeFileSync(at('new/b.md'), '');
  await eventually(seen).toContain('create new/b.md');
});

test('a tree of 50,000 files is followed, and a flood of changes loses none', async () => {
  const { run, at, sees } = await watching('quickjs', {});
  const names = Array.from({ length: 50_000 }, (_, n) => `${n % 50}/${n % 1000}/${n}.md`);
  for (const name of names.slice(0, 1000))
    fs.mkdirSync(at(name.replace(/\/\d+\.md/, '')), { recursive: true });
  for (const name of names) fs.writeFileSync(at(name), '');
  await run(`void watch('', { recursive: true })`);
  fs.appendFileSync(at(names.at(-1)!), '!');
  await sees(`modify ${names.at(-1)}`);
  for (const name of names) fs.rmSync(at(name));
  await eventually(() => run(`log.filter((line) => line.startsWith('remove')).length`)).toBe(
    50_000,
  );
}, 180_000);
