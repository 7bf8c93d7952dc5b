// What an element's language and its decorations do to its text.
import { expect, test } from 'vitest';
import { pageOf, pictureOf } from '../support/command.ts';

test('an underline leaves room for a descender', async () => {
  const css = 'p { margin: 0; font: 80px/100px Inter; text-decoration: underline red 4px }';
  const html = '<p>nqn</p><p style="text-decoration-skip-ink: none">nqn</p><p>n_n</p>';
  const { at } = await pictureOf(await pageOf({ html, css }));
  const stretchesAt = (y: number) =>
    Array.from({ length: 200 }, (_, x) => +(`${at(x, y)}` === '255,0,0'))
      .join('')
      .match(/1+/g)?.length;
  const line = Array.from({ length: 100 }, (_, y) => y).find(stretchesAt)!;
  const gap = Array.from({ length: 200 }, (_, x) => x).find(
    (x) => `${at(x, line + 1)}` !== '255,0,0',
  )!;
  expect([`${at(gap, line + 1)}`, `${at(gap, line + 101)}`]).toEqual(['255,255,255', '255,0,0']);
  expect(stretchesAt(line + 1)).toBe(2);
});

test('`lang` decides case and quotation marks', async () => {
  const cases = [
    ['tr', 'uppercase', 'ılık iyi', 'ILIK İYİ'],
    ['tr-TR', 'lowercase', 'ILIK', 'ılık'],
    ['el', 'uppercase', 'Μαΐου νερό', 'ΜΑΪΟΥ ΝΕΡΟ'],
    ['en', 'lowercase', 'ΟΔΟΣ ΟΔΟΣ', 'οδος οδος'],
    ['nl', 'capitalize', 'ijs en weder', 'IJs En Weder'],
    ['de', 'uppercase', '<q>maß <q>x</q></q>', '„MASS ‚X‘“'],
    ['fr-CH', 'none', '<q>x<q>y</q></q>', '«x‹y›»'],
    ['fr-CA', 'none', '<q>x</q>', '«x»'],
    ['', 'none', '<q>x</q>', '“x”'],
  ];
  const html = cases.map(
    ([lang, transform, text, shown]) =>
      `<p lang="${lang}" style="text-transform: ${transform}">${text}</p><p lang="${lang}">${shown}</p>`,
  );
  const css = 'p { margin: 0; font: 16px/30px Inter; font-kerning: none }';
  const { at } = await pictureOf(
    await pageOf({ html: html.join(''), css, args: ['--size=200x600'] }),
  );
  const row = (index: number) =>
    Array.from(
      { length: 6000 },
      (_, pixel) => at(pixel % 200, index * 30 + Math.floor(pixel / 200))[0],
    );
  cases.forEach((each, index) => {
    const [made, written] = [row(2 * index), row(2 * index + 1)];
    expect(
      made.filter((value, pixel) => Math.abs(value - written[pixel]) > 96),
      `${each}`,
    ).toEqual([]);
  });
});
