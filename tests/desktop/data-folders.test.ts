// Whose data an app gets: its own, nobody else's, and none under test.
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, execute, launch, output, ROOT, RVST, scratch } from '../support/command.ts';

const sample = (name: string) => readFileSync(path.join(import.meta.dirname, 'samples', name));

/** Says what it finds, and leaves its mark. */
const APP = `const { fs } = __rvst, notes = fs.dataDir() + '/notes';
  console.log(JSON.stringify({
    folders: [fs.dataDir(), fs.configDir(), fs.cacheDir()],
    items: { ...localStorage },
    notes: fs.exists(notes) ? fs.readText(notes) : null,
  }));
  localStorage.token = 'secret';
  fs.writeText(notes, 'mine');
  close();`;
const NOTHING = { items: {}, notes: null };
const ITS_OWN = { items: { token: 'secret' }, notes: 'mine' };

function userWith(files = {}) {
  const home = scratch(files);
  const env = { HOME: home, XDG_DATA_HOME: '', XDG_CONFIG_HOME: '', XDG_CACHE_HOME: '' };
  const seenBy = async (program: string, ...args: string[]) =>
    JSON.parse((await execute(program, args, { env })).stderr.split('\n')[0]);
  return { home, env, seenBy };
}

const modeOf = (file: string) => (statSync(file).mode & 0o777).toString(8);

describe.runIf(process.platform === 'linux').for(ENGINES)('on %s', (engine) => {
  // A pipe stands in for the user's screen.
  const RUN = ['run', '--terminal', '--engine', engine];

  test("an app's folders follow its id, and are its user's alone", async () => {
    const { home, seenBy } = userWith({ '.config/org.example.notes/earlier': '' });
    const app = scratch({ 'app.js': APP, 'rvst.json': '{ "id": "org.example.notes" }' });
    const { folders } = await seenBy(RVST, ...RUN, app);
    expect(folders).toEqual(
      ['.local/share', '.config', '.cache'].map((base) => `${home}/${base}/org.example.notes`),
    );
    const store = `${folders[0]}/local-storage.sqlite3`;
    expect([...folders, `${home}/.local`, store].map(modeOf).join()).toBe('700,700,700,700,600');
    const moved = await seenBy(RVST, ...RUN, app, '--data-dir', `${home}/x`);
    expect(moved.folders).toEqual([`${home}/x`, `${home}/x/config`, `${home}/x/cache`]);
  });

  test.for([{}, { 'rvst.json': '{ "id": "frontend" }' }, { 'rvst.json': '{ "name": "Notes" }' }])(
    'two projects of one name share nothing (%#)',
    async (manifest) => {
      const { seenBy } = userWith();
      const files = Object.entries({ 'app.js': APP, ...manifest });
      const [bank, game] = [0, 1].map(
        () =>
          `${scratch(Object.fromEntries(files.map(([name, text]) => [`frontend/dist/${name}`, text])))}/frontend/dist`,
      );
      await seenBy(RVST, ...RUN, bank);
      expect(await seenBy(RVST, ...RUN, game)).toMatchObject(NOTHING);
      expect(await seenBy(RVST, ...RUN, bank)).toMatchObject(ITS_OWN);
    },
  );

  test('what was stored under a plain name is carried over whole, once, into a package too', async () => {
    const { home, seenBy } = userWith({
      '.local/share/frontend/local-storage.sqlite3': sample('storage-format-1-killed.sqlite3'),
      '.local/share/frontend/local-storage.sqlite3-wal': sample(
        'storage-format-1-killed.sqlite3-wal',
      ),
      '.local/share/frontend/notes': 'earlier',
      '.config/frontend/deep/settings': 'kept',
    });
    const project = scratch({ 'frontend/dist/app.js': APP });
    const [app, program] = [`${project}/frontend/dist`, `${project}/program`];
    const made = await execute(RVST, [
      'package',
      app,
      '--terminal',
      '--engine',
      engine,
      '-o',
      program,
    ]);
    const { folders, ...first } = await seenBy(program);
    expect(first).toEqual({
      items: { closed: 'in the file', killed: 'in the log' },
      notes: 'earlier',
    });
    expect(readFileSync(`${folders[1]}/deep/settings`, 'utf8')).toBe('kept');
    expect(readFileSync(`${home}/.local/share/frontend/notes`, 'utf8')).toBe('earlier');
    expect(await seenBy(RVST, ...RUN, app)).toMatchObject(ITS_OWN);

    // The id that packaging names finds the same data from anywhere.
    const id = path.basename(folders[0]);
    expect(made.stderr).toContain(`"${id}"`);
    const elsewhere = scratch({ 'app.js': APP, 'rvst.json': JSON.stringify({ id }) });
    expect(await seenBy(RVST, ...RUN, elsewhere)).toMatchObject(ITS_OWN);

    rmSync(folders[0], { recursive: true });
    expect(await seenBy(program)).toMatchObject(NOTHING);
  });

  test.for([{}, { 'frontend/dist/rvst.json': '{ "id": "frontend" }' }])(
    'a project that was packaged finds the same data wherever it is built next (%#)',
    async (manifest) => {
      const { seenBy } = userWith();
      const top = scratch({
        'frontend/package.json': '{}',
        'frontend/dist/app.js': APP,
        ...manifest,
      });
      const pack = (project: string) =>
        output(RVST, ['package', `${top}/${project}/dist`, '--terminal', '-o', `${top}/program`]);
      await seenBy(RVST, ...RUN, `${top}/frontend/dist`);
      await pack('frontend');
      expect(await seenBy(`${top}/program`)).toMatchObject(ITS_OWN);
      renameSync(`${top}/frontend`, `${top}/checkout`);
      // As Git leaves it on Windows.
      const file = `${top}/checkout/rvst-id.txt`;
      writeFileSync(file, readFileSync(file, 'utf8').replace('\n', '\r\n'));
      await pack('checkout');
      expect(await seenBy(`${top}/program`)).toMatchObject(ITS_OWN);
      expect(await seenBy(RVST, ...RUN, `${top}/checkout/dist`)).toMatchObject(ITS_OWN);
    },
  );

  test("an app in a folder that bears another's id gets none of its data", async () => {
    const { seenBy } = userWith();
    await seenBy(RVST, ...RUN, scratch({ 'app.js': APP, 'rvst.json': '{ "id": "notes" }' }));
    const namesake = `${scratch({ 'notes/app.js': APP })}/notes`;
    expect(await seenBy(RVST, ...RUN, namesake)).toMatchObject(NOTHING);
  });

  test('one-shot commands and the harness neither see nor change real data, and leave none', async () => {
    const { home, env, seenBy } = userWith();
    const manifest = '{ "id": "org.example.notes" }';
    const app = scratch({ 'app.js': APP, 'rvst.json': manifest });
    await seenBy(RVST, ...RUN, app);
    const once = await seenBy(RVST, 'ascii', '--engine', engine, app);
    expect([once, existsSync(once.folders[0])]).toMatchObject([NOTHING, false]);

    const idle = scratch({ 'app.js': '', 'rvst.json': manifest });
    // Not --headless, as for a harness with a window.
    const page = launch(['--terminal', '--engine', engine, idle], env);
    onTestFinished(page.close);
    expect(await page.run('localStorage.length')).toBe(0);
    await page.run(
      `localStorage.token = 'test'; __rvst.fs.writeText(__rvst.fs.dataDir() + '/notes', '')`,
    );
    await page.close();
    expect(await seenBy(RVST, ...RUN, app)).toMatchObject(ITS_OWN);
    expect(readdirSync(`${home}/.local/share`)).toEqual(['org.example.notes', 'rvst']);
  });
});

test('a bundle that Node runs by itself goes by the id beside it', async () => {
  const { home, seenBy } = userWith({ '.local/share/tool/notes': 'earlier' });
  const embed = JSON.stringify(path.join(ROOT, 'js/cli/dist/embed.cjs'));
  const installed = scratch({
    'tool/dist/app.cjs': `require(${embed}).embedInTerminal(__filename, false);\n${APP}`,
    'tool/dist/rvst.json': '{ "id": "org.example.tool" }',
  });
  const { folders, notes } = await seenBy(process.execPath, `${installed}/tool/dist/app.cjs`);
  expect([folders[0], notes]).toEqual([`${home}/.local/share/org.example.tool`, 'earlier']);
});

test('the mark of a folder never changes', async () => {
  const { env } = userWith();
  const app = scratch({
    'app.js': 'document.body.append(__rvst.fs.dataDir().slice(-12)); close()',
  });
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(`${app}\0`))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const mark = hash.toString(16).padStart(16, '0').slice(0, 12);
  expect(await output(RVST, ['run', '--terminal', app], { env })).toBe(`${mark}\n`);
});

test('each new project has an id of its own', async () => {
  const ids = new Set();
  for (const template of readdirSync(path.join(import.meta.dirname, '../../templates'))) {
    const cwd = scratch();
    await output(RVST, ['create', 'frontend', '-t', template], { cwd });
    const [file, pattern] =
      template === 'tauri'
        ? ['src-tauri/tauri.conf.json', /"identifier": "(.*frontend.*\w{8})"/]
        : ['vite.config.ts', /rvstPlugin\(\{\s+id: '(frontend\.\w{8})'/];
    const id = pattern.exec(readFileSync(`${cwd}/frontend/${file}`, 'utf8'))![1];
    expect(ids).not.toContain(id);
    ids.add(id);
  }
});
