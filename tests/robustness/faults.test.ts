// A fault in the app, or in what it shows, is reported and the app goes on.
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pngOf } from '../support/command.ts';

const FAULTS = `const fail = (name) => () => {
  throw new Error(name);
};
const box = document.querySelector('div');
globalThis.faults = {
  timer: () => setTimeout(fail('timer')),
  frame: () => requestAnimationFrame(fail('frame')),
  microtask: () => queueMicrotask(fail('microtask')),
  promise: () => Promise.resolve().then(fail('promise')),
  listener: () => (box.addEventListener('x', fail('listener')), box.dispatchEvent(new Event('x'))),
  mutation: () => (new MutationObserver(fail('mutation')).observe(box, { attributes: true }), (box.id = 'a')),
  resize: () => new ResizeObserver(fail('resize')).observe(box),
  intersection: () => new IntersectionObserver(fail('intersection')).observe(box),
};`;

const PNG = pngOf([1, 2, 3], [4, 5, 6]);
const EXTREMES = [
  'calc(NaN * 1@)',
  'calc(infinity * 1@)',
  'calc(-infinity * 1@)',
  '1e30@',
  '-1e30@',
  '1e-30@',
  '0@',
];
/** `#` stands for a number, and a unit may follow it. */
const SHAPES = [
  ...['#px', '#', '#%', '#deg', '#s', '#px #px', '#px #px #px #px red', '#px dashed', '#px double'],
  ...['scale(#) rotate(#deg) translate(#px)', 'circle(#px)'],
  ...[
    'repeating-linear-gradient(#deg, red, blue #px)',
    'radial-gradient(#px, red, blue)',
    'repeat(3, #fr)',
  ],
];

describe.each(ENGINES)('on %s', (engine) => {
  const open = (options = {}) => pageOf({ engine, args: ['--clock=virtual'], ...options });

  test('a throw in any callback is reported with its place', async () => {
    const page = await open({ html: '<div>x</div>', script: FAULTS });
    for (const name of await page.run('Object.keys(faults)')) {
      const first = await page.ask({ cmd: 'eval', js: `void faults.${name}()` });
      const second = await page.ask({ cmd: 'wait', ms: 100 });
      expect([...(first.errors ?? []), ...(second.errors ?? [])]).toEqual([
        expect.stringMatching(new RegExp(`Error: ${name}[^]*app\\.js:3`)),
      ]);
    }
  });

  test.for([
    ['functions', '(function again() { return 1 + again() })()'],
    ['getters', '({ get a() { return 1 + this.a } }).a'],
    ['callbacks of built-ins', '(function again() { [0].map(again) })()'],
    [
      'new nodes',
      '(function again() { const b = document.createElement("b"); document.head.append(b); b.append("x"); b.remove(); again(); b.id = 1 })()',
    ],
    [
      'layout',
      `(function again(n) {
        try {
          again(n + 1);
        } catch (error) {
          if (n % 500 === 0 || (globalThis.deepest ??= n) - n < 200) {
            document.body.style.width = 99 + (n % 9) + 'px';
            document.body.offsetWidth;
          }
          throw error;
        }
      })(0)`,
    ],
  ])('endless recursion through %s is a RangeError', async ([, code]) => {
    const page = await open({ html: '<p>x</p>' });
    expect(
      await page.run(`(() => { try { ${code} } catch (error) { return error.name } })()`),
    ).toBe('RangeError');
    expect(await page.run('document.querySelector("p").offsetHeight')).toBe(20);
  });

  test('a ResizeObserver loop goes one step a frame, and says so', async () => {
    const page = await open({ html: '<div style="height: 1px"></div>' });
    const seen = await page.run(async () => {
      const box = document.querySelector('div');
      const messages = new Set();
      addEventListener('error', (event) => (messages.add(event.message), event.preventDefault()));
      const observer = new ResizeObserver(() => (box.style.height = `${box.offsetHeight + 1}px`));
      observer.observe(box);
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
      observer.disconnect();
      return [box.offsetHeight, ...messages];
    });
    expect(seen).toEqual([4, 'ResizeObserver loop completed with undelivered notifications.']);
  });

  test('broken files are skipped with a warning that names each', async () => {
    const files = {
      'empty.png': '',
      'cut.png': PNG.subarray(0, 40),
      'cut.jpg': Buffer.from('ffd8ffe000104a464946', 'hex'),
      'cut.gif': 'GIF89a\x10\x00',
      'cut.svg': '<sv',
      'cut.woff2': 'wOF2\0\x01\0\0',
      'fonts/empty.ttf': '',
    };
    const pictures = Object.keys(files).slice(0, 5);
    const page = await open({
      files,
      html: `${pictures.map((name) => `<img src="${name}">`).join('')}<link rel="stylesheet" href="gone.css"><p>Still <b>here</p></i><table`,
      css: '@font-face { font-family: Cut; src: url(cut.woff2) } p { font-family: Cut, Inter; color: rgb(1, 2, 3',
    });
    await page.send({ cmd: 'wait', ms: 100 });
    expect(
      await page.run(
        '[document.body.innerText.trim(), getComputedStyle(document.querySelector("p")).color]',
      ),
    ).toEqual(['Still here', 'rgb(1, 2, 3)']);
    for (const name of [...Object.keys(files), 'gone.css'])
      await expect.poll(page.stderr).toContain(name);
  });

  test('lone surrogates and NUL survive in text and attributes', async () => {
    const page = await open({ html: '<p></p><input><p id="after">after</p>' });
    const kept = await page.run(() => {
      const text = 'a\ud800b\0c\udc00';
      const [paragraph, field] = document.body.children;
      paragraph.textContent = paragraph.title = field.value = text;
      document.getElementById('after').textContent = '\udc00next';
      return (
        paragraph.offsetHeight > 0 &&
        [paragraph.textContent, paragraph.title, field.value].map((each) => each === text)
      );
    });
    expect(kept).toEqual([true, true, true]);
    expect((await page.send({ cmd: 'ascii' })).output).toContain('"\ufffdnext"');
  });
});

test.for(['block', 'flex', 'grid', 'inline', 'table'])(
  'no number in any property breaks a frame of a %s box',
  { timeout: 600_000 },
  async (display) => {
    const page = await pageOf({
      args: ['--clock=virtual', '--size=80x60'],
      html: '<div>Some <u>text</u><div>inside it</div><svg width="9" height="9"><circle r="4"/></svg></div>',
      css: `div { display: ${display}; position: relative; border: 1px solid; background: radial-gradient(red, blue); outline: solid; stroke: red }`,
    });
    const sheets: string[] = await page.run(
      ([shapes, extremes]) =>
        extremes.flatMap((extreme) => {
          const values = shapes.map((shape) =>
            shape.replace(/#([a-z%]*)/g, (_, unit) => extreme.replace('@', unit)),
          );
          const declarations = [...getComputedStyle(document.body)].flatMap((name) =>
            values.filter((value) => CSS.supports(name, value)).map((value) => `${name}: ${value}`),
          );
          // A prime stride mixes the families, and keeps one fault from hiding the next.
          return Array.from({ length: 29 }, (_, sheet) =>
            declarations.filter((_, at) => at % 29 === sheet).join(';'),
          );
        }),
      [SHAPES, EXTREMES],
    );
    expect(sheets.join().length).toBeGreaterThan(10_000);
    for (const declarations of sheets) {
      const rect = await page.run((text) => {
        for (const each of document.querySelectorAll('div, circle')) each.style.cssText = text;
        return Object.values(document.querySelector('u').getBoundingClientRect().toJSON());
      }, declarations);
      expect(rect.every(Number.isFinite), declarations).toBe(true);
      expect(await page.ask({ cmd: 'perf', draw: true }), declarations).toMatchObject({ ok: true });
    }
  },
);

test.for(['filter', 'backdrop-filter'])('no number breaks a %s', async (name) => {
  const page = await pageOf({ args: ['--size=20x20'], html: '<p>x</p>' });
  for (const extreme of EXTREMES.slice(0, 3)) {
    const length = extreme.replace('@', 'px');
    const value = `blur(${length}) drop-shadow(${length} 0 red) contrast(${extreme.replace('@', '')})`;
    expect(
      await page.run(`CSS.supports('${name}', (document.body.style['${name}'] = '${value}'))`),
    ).toBe(true);
    await page.send({ cmd: 'perf', draw: true });
  }
});
