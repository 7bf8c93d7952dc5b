// `rvst package` makes one program that needs nothing else.
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { COUNTER, execute, output, pngOf, ROOT, RVST, rvst, scratch } from '../support/command.ts';
import { startDisplay } from '../support/display.ts';

/** Runs a packaged program headless, with no PATH, and returns its tree. */
async function treeOf(program: string, home = scratch(), clock = 'virtual', env = {}) {
  const once = { settle: 1000, command: { cmd: 'ascii' }, print: 'output' };
  const RVST_CONFIG = JSON.stringify({ headless: true, clock, control: { once } });
  return output(program, [], {
    cwd: home,
    env: { PATH: '', HOME: home, XDG_CACHE_HOME: home, RVST_CONFIG, ...env },
  });
}

test('the default template opens in a window with an empty PATH', async (context) => {
  const display = await startDisplay(context);
  const program = path.join(scratch(), 'counter');
  await output(RVST, ['package', COUNTER, '--out', program]);
  display.open(program, [], { PATH: '' });
  await expect.poll(() => display.pixel(5, 5), { timeout: 30_000 }).toEqual([243, 244, 248]);
});

test('code, CSS, assets, fonts and locales travel inside it', async () => {
  const cwd = scratch({
    'dist/app.js': `
      const say = (text) => document.body.appendChild(document.createElement('p')).append(text);
      say((await import('./parts/lazy.js')).word);
      say(await (await fetch('data/a b.txt')).text());
      say(getComputedStyle(document.body).color);
      say((1234.5).toLocaleString('de') + ' ' + (1234.5).toLocaleString('fr'));
      const image = Object.assign(new Image(), { src: 'icon.png' });
      await image.decode();
      say(image.naturalWidth);`,
    'dist/parts/lazy.js': 'export const word = "lazy";',
    'dist/data/a b.txt': 'asset',
    'dist/app.css': 'body { color: teal }',
    'dist/icon.png': pngOf([1, 2, 3], [4, 5, 6]),
    'dist/rvst.json': JSON.stringify({
      id: 'com.example.notes',
      name: 'My\nnotes',
      icon: 'icon.png',
      locales: ['de-AT', 'tlh'],
    }),
  });
  const { stdout, stderr } = await rvst(['package'], { cwd });
  const [program, entry] = stdout.trim().split('\n');
  expect(stderr).toContain('no Intl data for tlh');
  expect(readFileSync(entry, 'utf8')).toContain(
    `Name=My notes\nExec="com.example.notes"\nIcon=com.example.notes\nTerminal=false\n`,
  );
  const moved = path.join(scratch(), 'elsewhere');
  copyFileSync(program, moved);
  rmSync(cwd, { recursive: true });
  expect((await treeOf(moved)).match(/".*"/g)).toEqual([
    '"lazy"',
    '"asset"',
    '"rgb(0, 128, 128)"',
    '"1.234,5 1,234.5"',
    '"2"',
  ]);
});

test('a cycle of modules with JSON and deep nesting in it loads everywhere', async () => {
  const cwd = scratch({
    'dist/app.js': `import { word } from './json.js';
      import { depth } from './deep.js';
      import './last.js';
      document.body.append(word + depth);`,
    'dist/json.js': `import './app.js';
      import data from './data.json' with { type: 'json' };
      export const { word } = data;`,
    'dist/deep.js': `import './app.js';
      export const depth = ${'['.repeat(1500)}7${']'.repeat(1500)}.flat(Infinity)[0];`,
    'dist/last.js': '',
    'dist/data.json': '{ "word": "kept" }',
  });
  const program = path.join(scratch(), 'program');
  await output(RVST, ['package', '--out', program], { cwd });
  expect(await treeOf(program)).toBe('"kept7"\n');
  for (const engine of ['node', 'quickjs'])
    expect(await output(RVST, ['ascii', '--engine', engine], { cwd })).toBe('"kept7"\n');
});

test("an app that imports Node's modules runs with --engine node", async () => {
  const cwd = scratch({
    'app.js': `import path from 'node:path'; document.body.append(path.extname('a.b'));`,
  });
  const [program, home] = [path.join(scratch(), 'large'), scratch()];
  await output(RVST, ['package', 'app.js', '--engine', 'node', '--out', program], { cwd });
  expect([await treeOf(program, home), await treeOf(program, home)]).toEqual(['".b"\n', '".b"\n']);
});

test('a syntax error stops the packaging, and a bare launcher says what it is', async () => {
  const { status, stderr } = await rvst(['package', 'app.js'], {
    cwd: scratch({ 'app.js': '\nlet = ;' }),
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot compile[^]*app\.js:2/)]);
  expect((await execute(path.join(ROOT, 'js/cli/native/rvst-launcher'), [])).stderr).toContain(
    'rvst package',
  );
});

test("by default it formats in its user's locale and zone, and in any that it names", async () => {
  const cwd = scratch({
    'dist/app.js': `
      const day = new Date(2024, 9, 6);
      const named = ['de-DE', 'zh-TW', 'th'].map((locale) => day.toLocaleDateString(locale));
      document.body.append([day.toLocaleDateString(), ...named, day.toISOString()].join(' '));`,
  });
  const program = path.join(cwd, 'program');
  await output(RVST, ['package', '--out', program], { cwd });
  const env = { LC_ALL: 'en_NZ.UTF-8', TZ: 'Australia/Sydney' };
  expect(await treeOf(program, cwd, 'real', env)).toContain(
    '6/10/2024 6.10.2024 2024/10/6 6/10/2567 2024-10-05T14:00:00.000Z',
  );
});
