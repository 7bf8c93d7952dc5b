// The command for Windows runs apps, and their services answer as on Linux.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COUNTER, rvst, scratch } from '../support/command.ts';
import { sampleApp } from '../support/windows.ts';
import { appThat, ENGINES, NODE, onWindows, RVST, said, wine } from './wine.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const flags = ['--engine', engine, '--renderer', 'cpu'];
  const run = async (cwd: string) =>
    said(await wine([...RVST, 'run', ...flags, '--data-dir', 'däta #1'], { cwd }))[0];

  test('ascii shows what it shows on Linux', async () => {
    // The counter's `monospace` would be each system's own font.
    const app = sampleApp({
      files: { 'app.js': readFileSync(COUNTER) },
      css: '* { font-family: Inter }',
    });
    const args = ['--mode', 'tree:layout', ...flags];
    const tree = await wine([...RVST, 'ascii', onWindows(app), ...args]);
    expect(tree).toContain('button');
    expect(tree).toBe((await rvst(['ascii', app, ...args])).stdout);
  });

  test('localStorage, IndexedDB, SQL and files last from one run to the next', async () => {
    const project = appThat(`
      const done = (request) => new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
      localStorage.marks = (localStorage.marks ?? '') + 'é';
      const opening = indexedDB.open('runs');
      opening.onupgradeneeded = () => opening.result.createObjectStore('runs', { autoIncrement: true });
      const change = (await done(opening)).transaction('runs', 'readwrite');
      const key = await done(change.objectStore('runs').add({}));
      await new Promise((resolve) => (change.oncomplete = resolve));
      const db = await sql.open('runs.db');
      await db.run('CREATE TABLE IF NOT EXISTS runs (id INTEGER PRIMARY KEY)');
      const { lastInsertId } = await db.run('INSERT INTO runs DEFAULT VALUES');
      const file = fs.dataDir() + '/runs.txt';
      fs.writeText(file, (fs.exists(file) ? fs.readText(file) : '') + 'ü');
      return [app.platform, localStorage.marks, key, lastInsertId, fs.readText(file)];`);
    expect(await run(project)).toEqual(['windows', 'é', 1, 1, 'ü']);
    expect(await run(project)).toEqual(['windows', 'éé', 2, 2, 'üü']);
  });

  test('a child gets its arguments and input unchanged, and can be ended', async () => {
    const args = ['a b', '"q"', 'end\\', '%PATH%', 'é&', ''];
    const cwd = scratch({
      'echo.cjs': `const input = require('fs').readFileSync(0, 'utf8');
        console.log(JSON.stringify([input, process.env.MARK, ...process.argv.slice(2)]));
        process.exitCode = 3;`,
    });
    const project = appThat(`
      const [node, cwd, args] = ${JSON.stringify([onWindows(NODE), onWindows(cwd), args])};
      const options = { cwd, input: 'ïn', env: { MARK: 'set' } };
      const { status, stdout } = await shell.run(node, ['echo.cjs', ...args], options);
      const endless = shell.spawn(node, ['-e', 'setInterval(() => {}, 1000)']);
      endless.kill();
      const missing = await shell.run('no-such-program').catch(({ code }) => code);
      return [status, JSON.parse(stdout), await endless.exited, missing];`);
    expect(await run(project)).toEqual([3, ['ïn', 'set', ...args], 143, 'ENOENT']);
  });

  test('errors have the codes that they have on Linux', async () => {
    const cases = {
      'fs.readText(at("none"))': 'ENOENT',
      'fs.readText(at("folder"))': 'EISDIR',
      'fs.writeText(at("folder"), "")': 'EISDIR',
      'fs.readText(at("file/below"))': 'ENOTDIR',
      'fs.writeText(at("file/below"), "")': 'ENOTDIR',
      'fs.stat(at("file/below"))': 'ENOTDIR',
      'fs.readDir(at("file"))': 'ENOTDIR',
      'fs.makeDir(at("file"))': 'EEXIST',
      'fs.makeDir(at("file/below"))': 'ENOTDIR',
      'fs.remove(at("folder"))': 'ENOTEMPTY',
      'fs.rename(at("file"), at("folder"))': 'EISDIR',
      'fs.rename(at("folder"), at("file"))': 'ENOTDIR',
      'fs.rename(at("folder"), at("file/below"))': 'ENOTDIR',
      'fs.rename(at("none"), at("other"))': 'ENOENT',
      'fs.writeText(at("a\\0b"), "")': 'EINVAL',
      'fs.readText(at("a".repeat(300)))': 'ENAMETOOLONG',
      'db.run("INSERT INTO once VALUES (1), (1)")': 'SQLITE_CONSTRAINT',
      'sql.open("file").then((db) => db.all("SELECT * FROM sqlite_schema"))': 'SQLITE_NOTADB',
      'sql.open("folder")': 'SQLITE_CANTOPEN',
    };
    const attempts = Object.keys(cases).map((code) => `[${JSON.stringify(code)}, () => ${code}]`);
    const project = appThat(`
      const at = (name) => fs.dataDir() + '/' + name;
      fs.makeDir(at('folder/inner'));
      fs.writeText(at('file'), 'not a database '.repeat(20));
      const db = await sql.open(':memory:');
      await db.run('CREATE TABLE once (n UNIQUE)');
      const codes = {};
      for (const [name, attempt] of [${attempts}])
        codes[name] = await Promise.resolve().then(attempt).then(() => 'none', ({ code }) => code);
      return codes;`);
    expect(await run(project)).toEqual(cases);
    const linux = await rvst(['run', ...flags, '--data-dir', 'linux'], { cwd: project });
    expect(said(linux.stdout + linux.stderr)).toEqual([cases]);
  });

  test('a name that Windows forbids is EINVAL', async () => {
    const project = appThat(`
      return fs.promises.writeText(fs.dataDir() + '/why?.txt', '').catch(({ code }) => code);`);
    expect(await run(project)).toBe('EINVAL');
  });
});
