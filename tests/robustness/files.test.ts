// Files work as people save them, and an app reaches none outside its folder.
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, launch, pictureOf, pngOf, rvst, scratch } from '../support/command.ts';

const BOM = '\ufeff';
const FORMS: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => BOM + text,
  'CRLF and blank lines': (text) => `\n\n${text}\n\n`.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(BOM + text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(BOM + text, 'utf16le').swap16(),
};
const FILES = {
  'index.html':
    '<!doctype html>\n<link rel="stylesheet" href="a.css">\n<p>é</p><script type="module" src="a.js"></script>',
  'a.css': 'p::after {\n  content: "ü";\n}',
  'a.js': `const p = document.querySelector('p');\np.append('ß', getComputedStyle(p, '::after').content, innerWidth);`,
  'rvst.json': '{\n"window": { "width": 321 }\n}',
};
const SCRIPT =
  '{"cmd":"wait","ms":1}\n{"cmd":"eval","js":"document.querySelector(\'p\').textContent + \'ø\'"}\n';

describe.each(ENGINES)('on %s', (engine) => {
  async function expectCleanResult(
    files: Record<string, string | Buffer>,
    input: string | Buffer,
    folder = '.',
  ) {
    const { stdout, stderr } = await rvst(
      ['test', 'launch', '--headless', '--engine', engine, folder],
      { cwd: scratch(files), input },
    );
    expect(stderr).toBe('');
    const replies = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(replies).toMatchObject([{ ok: true }, { value: 'éß"ü"321ø' }]);
  }

  test.for(Object.keys(FORMS))('every kind of file may have %s', async (name) => {
    const save = FORMS[name];
    const files = Object.entries(FILES).map(([file, text]) => [file, save(text)]);
    await expectCleanResult(Object.fromEntries(files), save(SCRIPT));
  });

  test('a page and a sheet may declare a legacy code page', async () => {
    const legacy = {
      'index.html': Buffer.from(`<meta charset="windows-1252">${FILES['index.html']}`, 'latin1'),
      'a.css': Buffer.from(`@charset "iso-8859-1";${FILES['a.css']}`, 'latin1'),
    };
    await expectCleanResult({ ...FILES, ...legacy }, SCRIPT);
  });

  test('an undeclared code page in a script is named, not guessed', async () => {
    const cwd = scratch({ 'app.js': Buffer.from('\n"é"', 'latin1') });
    const { status, stderr } = await rvst(['ascii', '--engine', engine, 'app.js'], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/app\.js: line 2 .*legacy code page/),
    ]);
  });

  test('the path may hold spaces, signs and other scripts', async () => {
    const folder = 'my app #1 100%25 ? 日本語';
    const files = Object.entries(FILES).map(([file, text]) => [`${folder}/${file}`, text]);
    await expectCleanResult(Object.fromEntries(files), SCRIPT, folder);
  });

  test('no picture, sheet, module or SVG reference leads out of the folder', async () => {
    const ways = ['../', '%2e%2e/', '..%2f', 'link/'];
    const images = ways
      .map((way) => `<image href="${way}red.png" width="9" height="9" preserveAspectRatio="none"/>`)
      .join('');
    const root = scratch({
      'red.png': pngOf([255, 0, 0]),
      'red.css': 'html { background: red }',
      'red.js': '',
      'app/app.js': 'globalThis.load = (way) => import(new URL(way, location.href).href);',
      'app/inner.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${images}</svg>`,
    });
    symlinkSync(root, path.join(root, 'app/link'));
    ways.push(`file://${root}/`, `${root}/`, `/@fs${root}/`);
    const page = launch([
      '--headless',
      '--size=60x60',
      '--engine',
      engine,
      path.join(root, 'app/app.js'),
    ]);
    onTestFinished(page.close);
    const loaded = await page.run(
      async ([ways, images]) => {
        const each = ways.map(
          (way) =>
            `<link rel="stylesheet" href="${way}red.css"><img width="9" src="${way}red.png">`,
        );
        document.body.innerHTML = `<img src="inner.svg"><svg width="9" height="9">${images}</svg>${each.join('')}`;
        const modules = await Promise.allSettled(
          // Script that names a `file:` module asks Node for it, as it may.
          ways.filter((way) => !way.startsWith('file:')).map((way) => load(`${way}red.js`)),
        );
        return modules.filter(({ status }) => status === 'fulfilled').length;
      },
      [ways, images],
    );
    expect(loaded).toBe(0);
    const { data } = await pictureOf({ ...page, folder: root });
    expect(data.includes(Buffer.from([255, 0, 0, 255]))).toBe(false);
  });
});
