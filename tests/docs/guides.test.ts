// Runs the guides' examples as the pages give them, and holds the list of absent features to the product.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { marked } from 'marked';
import { expect, onTestFinished, test } from 'vitest';
import {
  ENGINES,
  launch,
  output,
  pageOf,
  pngOf,
  projectWith,
  ROOT,
  RVST,
} from '../support/command.ts';

const read = (file: string) => readFileSync(path.join(ROOT, file));

const examples = (page: string, lang: string) =>
  marked
    .lexer(`${read(`docs/${page}`)}`)
    .flatMap((token) => (token.type === 'code' && token.lang === lang ? token.text : []));

/** Builds the default template with this component, and starts it. */
async function appWith(component: string, files: Record<string, Uint8Array | string> = {}) {
  const kept = ['vite.config.ts', 'svelte.config.js', 'src/entry.ts'];
  const cwd = projectWith({
    ...Object.fromEntries(kept.map((name) => [name, read(`templates/default/${name}`)])),
    'src/App.svelte': component,
    ...files,
  });
  await output(RVST, ['build'], { cwd });
  const app = launch(['--headless', '--clock', 'virtual', path.join(cwd, 'dist')]);
  onTestFinished(app.close);
  return { ...app, cwd, settle: () => app.send({ cmd: 'wait', ms: 500 }) };
}

test("a user's picture shows, whether chosen or dropped", async () => {
  const app = await appWith(examples('showing-pictures.md', 'svelte')[0], {
    'one.png': pngOf([1, 2, 3]),
    'two.png': pngOf([1, 2, 3], [4, 5, 6]),
  });
  const width = () => app.settle().then(() => app.run(`document.images[0].naturalWidth`));
  await app.send({ cmd: 'answer_dialog', answer: `${app.cwd}/one.png` });
  await app.send({ cmd: 'click', selector: 'button' });
  expect(await width()).toBe(1);
  await app.send({ cmd: 'drop_files', selector: 'button', paths: [`${app.cwd}/two.png`] });
  expect(await width()).toBe(2);
});

test('a shipped font is used', async () => {
  const app = await appWith(examples('fonts.md', 'svelte')[0], {
    'src/Brand.ttf': read('fonts/JetBrainsMono-Regular.ttf'),
  });
  await app.settle();
  const width = await app.run(() => {
    const range = new Range();
    range.selectNodeContents(document.querySelector('h1')!);
    return range.getBoundingClientRect().width;
  });
  // Five letters at 32 pixels, each 0.6 em wide.
  expect(width).toBeCloseTo(96, 0);
});

test('a second window changes the first', async () => {
  const app = await appWith(examples('windows.md', 'svelte')[0]);
  await app.send({ cmd: 'click', selector: 'button' });
  await app.settle();
  const [first, second] = (await app.send({ cmd: 'windows' })).windows;
  expect(second.url).toMatch(/#settings$/);
  await app.send({ cmd: 'use_window', id: second.id });
  await app.send({ cmd: 'type', into: { selector: 'input' }, text: 'you' });
  await app.send({ cmd: 'use_window', id: first.id });
  await app.settle();
  expect(await app.run(`document.querySelector('h1').textContent`)).toBe('Hello, you');
});

test('what is stored can be read back', async () => {
  const code = examples('storing-data.md', 'js')
    .join('\n')
    .replace(/^import .*/gm, '');
  const page = await pageOf({ engine: 'quickjs' });
  const work = `async ({ sql, secrets }) => { ${code}; return [localStorage.theme, rows, token]; }`;
  expect(await page.run(`(${work})(__rvst)`)).toEqual(['dark', [{ title: 'Shopping' }], 'abc123']);
});

test.for(ENGINES)('what the manual calls undefined is so on %s', async (engine) => {
  const claims = `${read('docs/what-works.md')}`.match(
    /(`[\w.]+`(, | and )?)+ (is|are) undefined/g,
  );
  const names = claims!.join().match(/(?<=`)[\w.]+(?=`)/g)!;
  expect(names).toEqual(expect.arrayContaining(['AudioContext', 'window.print']));
  const page = await pageOf({ engine });
  const present = names.map((name) => `typeof ${name} === 'undefined' ? [] : '${name}'`);
  expect(await page.run(`[${present}].flat()`)).toEqual([]);
});
