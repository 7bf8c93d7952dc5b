// SVG files as editors save them, and the parts of inline SVG that need the whole app.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, ROOT } from '../support/command.ts';

const NS = 'http://www.w3.org/2000/svg';
const GREEN = [0, 128, 0];
const WHITE = [255, 255, 255];
const SQUARE = '<rect width="20" height="20" fill="green"/>';
const svg = (inside: string) => `<svg xmlns="${NS}" viewBox="0 0 20 20">${inside}</svg>`;
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
/** It is green only if the name of the class is decoded as the one in the escape. */
const accented = svg('<style>.\\e9 {fill:green}</style><rect class="é" width="20" height="20"/>');
const rect = (inside: string) => svg(`<rect width="20" height="20" fill="red">${inside}</rect>`);

/** Each is a green square a second after it has loaded. */
const GREEN_FILES = {
  'entities.svg': `<!DOCTYPE svg [<!ENTITY ns "${NS}"><!ENTITY st "fill:green">]><svg xmlns="&ns;"><rect style="&st;" width="20" height="20"/></svg>`,
  'prefix.svg': `<s:svg xmlns:s="${NS}" xmlns:l="http://www.w3.org/1999/xlink"><s:defs><s:rect id="a" width="20" height="20"/></s:defs><s:use l:href="#a" fill="green"/></s:svg>`,
  'bom.svg': `\uFEFF${declared('UTF-8')}\r\n${accented}`,
  'utf16.svg': Buffer.from(`\uFEFF${declared('UTF-16')}${accented}`, 'utf16le'),
  'windows.svg': Buffer.from(declared('windows-1252') + accented, 'latin1'),
  'switch.svg': svg(
    `<switch><foreignObject requiredExtensions="urn:editor"/><rect systemLanguage="tlh" width="20" height="20"/>${SQUARE}</switch>`,
  ),
  'label.svg': svg(
    '<foreignObject width="20" height="20"><p xmlns="http://www.w3.org/1999/xhtml" style="margin:0;height:20px;background:green"/></foreignObject>',
  ),
  'css.svg': svg(
    `<style>@keyframes a{to{opacity:1}} rect{opacity:0;animation:a .3s forwards}</style>${SQUARE}`,
  ),
  'chained.svg': rect(
    '<animate id="a" attributeName="x" by="1" dur=".2s"/><animate attributeName="fill" to="green" begin="a.end+.1s" dur=".2s" fill="freeze"/>',
  ),
  'motion.svg': svg(
    '<rect x="-50" width="10" height="20" fill="green"><animateMotion path="M0 0H100" dur=".2s" fill="freeze"/><animateTransform attributeName="transform" type="scale" to="2" dur=".2s" fill="freeze"/></rect>',
  ),
};

const laughs = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
const BAD_FILES = {
  'laughs.svg': `<!DOCTYPE svg [<!ENTITY e0 "ha">${laughs.join('')}]>${svg('<text>&e9;</text>')}`,
  'unclosed.svg': svg('<g>'),
  'plain.svg': `<svg>${SQUARE}</svg>`,
};

describe.for(ENGINES)('on %s', (engine) => {
  test('SVG files are read as XML, and their animations play', async () => {
    const files = { ...GREEN_FILES, ...BAD_FILES };
    const html = Object.keys(files).map((name) => `<img src=${name}>`);
    const css = 'img { float: left; width: 20px; height: 20px }';
    const args = ['--clock', 'virtual'];
    const page = await pageOf({ engine, files, css, args, html: html.join('') });
    const outcomes = await page.run(async () => {
      const all = await Promise.allSettled([...document.images].map((image) => image.decode()));
      return all.map(({ status }) => status);
    });
    expect(outcomes.slice(-4)).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected']);
    const names = Object.keys(GREEN_FILES);
    const colours = async () => {
      const { at } = await pictureOf(page);
      return Object.fromEntries(names.map((name, index) => [name, at(index * 20 + 10, 10)]));
    };
    expect((await colours())['chained.svg']).toEqual([255, 0, 0]);
    await page.send({ cmd: 'wait', ms: 1000 });
    expect(await colours()).toEqual(Object.fromEntries(names.map((name) => [name, GREEN])));
    const { frame_count } = await page.send({ cmd: 'perf' });
    await page.send({ cmd: 'wait', ms: 1000 });
    expect(await page.send({ cmd: 'perf' })).toMatchObject({ frame_count });
    await expect.poll(page.stderr).toMatch(/unclosed\.svg.*not well-formed XML/);
    await expect.poll(page.stderr).toMatch(/plain\.svg.*xmlns/);
  });

  test('boxes are masked and clipped by SVG elements, also of other files', async () => {
    const half = '<rect width="10" height="20" fill="white"/>';
    const page = await pageOf({
      engine,
      files: { 'parts.svg': svg(`<mask id="m">${half}</mask><g id="icon">${SQUARE}</g>`) },
      css: 'div, svg { float: left; width: 20px; height: 20px } div { background: green }',
      html: `<div style="mask-image: url(#m)"></div><div style="mask-image: url(parts.svg#m)"></div>
        <div style="clip-path: url(#nested)"></div>
        <div style="clip-path: shape(from 0 0, hline by 50%, vline to bottom, line to 0 100%, close)"></div>
        <svg><use href="parts.svg#icon" x="-10"/><mask id="m">${half}</mask><clipPath id="c">${half}</clipPath>
        <clipPath id="nested"><circle r="50" clip-path="url(#c)"/></clipPath></svg>`,
    });
    const halves = async () => {
      const { at } = await pictureOf(page);
      return [0, 1, 2, 3, 4].map((index) => [at(index * 20 + 5, 10), at(index * 20 + 15, 10)]);
    };
    await expect.poll(halves).toEqual(Array(5).fill([GREEN, WHITE]));
  });

  test('`clip` cuts a box that is no stacking context, and the root filters its background', async () => {
    const css = `html { background: #ff7fff; filter: invert(1) }
      div { position: absolute; width: 20px; height: 20px; background: black; clip: rect(0, 10px, auto, 0) }`;
    const { at } = await pictureOf(await pageOf({ engine, css, html: '<div></div>' }));
    expect([at(5, 5), at(15, 5), at(15, 200)]).toEqual([WHITE, GREEN, GREEN]);
  });

  test('inline SMIL begins on an event, ends, and can be sought', async () => {
    const html = `<svg><rect width="10" height="10"><animate attributeName="width" to="30" begin="click" dur="1s" fill="freeze"/></rect></svg>`;
    const page = await pageOf({ engine, html, args: ['--clock', 'virtual'] });
    const width = () => page.run(() => document.querySelector('rect')!.getBBox().width);
    await page.run(() => {
      const svg = document.querySelector('svg')!;
      svg.querySelector('animate')!.onend = () => (document.title = 'ended');
      svg.pauseAnimations();
      svg.setCurrentTime(5);
      svg.firstChild!.dispatchEvent(new Event('click'));
      svg.setCurrentTime(5.5);
    });
    expect(await width()).toBe(20);
    await page.run(() => document.querySelector('svg')!.unpauseAnimations());
    await page.send({ cmd: 'wait', ms: 1000 });
    expect([await width(), await page.run(() => document.title)]).toEqual([30, 'ended']);
    await page.run(() => document.querySelector('svg')!.setCurrentTime(1));
    expect(await width()).toBe(10);
  });

  test('text, foreign objects and shapes are measured and hit', async () => {
    const page = await pageOf({
      engine,
      html: `<div style="height: 200px; overflow: auto"><svg width=400 height=900 viewBox="0 0 200 450" style="display: block; margin-left: 40px">
        <text x="10 40 70" y="20" rotate="0 90">a<tspan>bc</tspan></text>
        <text id=fit x="100" y="40" textLength="80" text-anchor="middle">wide</text>
        <foreignObject x="10" y="50" width="25%" height="40"><p style="margin: 0">two lines</p></foreignObject>
        <rect y="300" width="30" height="10"/></svg></div>`,
    });
    const seen = await page.run(async () => {
      const $ = (selector: string): any => document.querySelector(selector);
      const { x, y, width, height } = $('p').getBoundingClientRect();
      const hit = document.elementFromPoint(x + 5, y + 5)!.localName;
      const observed = await new Promise((resolve) =>
        new ResizeObserver(([entry]) => resolve(entry!.contentRect.width)).observe($('rect')),
      );
      let offset;
      $('svg').onclick = (event: MouseEvent) => (offset = event.offsetX);
      $('text').dispatchEvent(new MouseEvent('click', { bubbles: true, clientX: 100 }));
      $('rect').scrollIntoView();
      return {
        letters: [
          $('text').getNumberOfChars(),
          $('tspan').getStartPositionOfChar(1).x,
          $('text').getRotationOfChar(2),
          $('text').getCharNumAtPosition({ x: 12, y: 15 }),
        ],
        fitted: [$('#fit').getBBox().x, $('#fit').getBBox().width].map(Math.round),
        foreign: [x, y, width, height, hit],
        shape: [observed, offset, $('div').scrollTop],
      };
    });
    expect(seen).toEqual({
      letters: [3, 70, 90, 0],
      fitted: [60, 80],
      foreign: [60, 100, 100, 80, 'p'],
      shape: [30, 60, 600],
    });
  });
});

test('a file draws with the fonts that it holds, and keeps them to itself', async () => {
  const font = readFileSync(path.join(ROOT, 'fonts/JetBrainsMono-Regular.ttf')).toString('base64');
  const text = '<text y="18" style="font: 20px Own, Inter">iiii</text>';
  const rule = `<style>@font-face { font-family: Own; src: url(data:font/ttf;base64,${font}) }</style>`;
  const file = (inside: string) => `<svg xmlns="${NS}" width="60" height="20">${inside}</svg>`;
  const page = await pageOf({
    html: `<img src=own.svg><img src=plain.svg>${file(text)}`,
    css: 'body { margin: 0 } img, svg { display: block }',
    files: { 'own.svg': file(rule + text), 'plain.svg': file(text) },
  });
  const { at } = await pictureOf(page);
  // Only the letters of a monospaced font reach this far.
  const reaches = (row: number) =>
    Array.from({ length: 12 }, (_, x) => at(36 + x, row * 20 + 12)[0]!).some(
      (level) => level < 128,
    );
  expect([0, 1, 2].map(reaches)).toEqual([true, false, false]);
});

test("a filter's region on a box takes in what overflows it", async () => {
  const html = `<div style="filter: url(#f); width: 10px; height: 10px"><p style="margin: 0; width: 90px; height: 90px; background: green"></p></div>
    <svg><filter id=f><feOffset/></filter></svg>`;
  const { at } = await pictureOf(await pageOf({ html, css: 'body { margin: 0 }' }));
  expect(at(80, 80)).toEqual(GREEN);
});

test('crisp edges lie on whole pixels, so that cells meet with no seam', async () => {
  const cells = [0, 1, 2].map((x) => `<rect x="${x}" width="1" height="1" fill="green"/>`);
  const html = `<svg width=40 height=20 shape-rendering=crispEdges>
    <g transform="scale(10.4 10)">${cells.join('')}</g><path d="M35 0V10" stroke="green"/>
    <path d="M0 15H10" stroke="green" stroke-width=".3"/>
    <path d="M20 15H30" stroke="green" shape-rendering="auto"/></svg>`;
  const { at } = await pictureOf(
    await pageOf({ html, css: 'body { margin: 0 } svg { display: block }' }),
  );
  expect(Array.from({ length: 37 }, (_, x) => at(x, 5))).toEqual(
    Array.from({ length: 37 }, (_, x) => (x < 31 || x === 35 ? GREEN : WHITE)),
  );
  for (const smooth of [at(5, 15), at(25, 15)]) expect([GREEN, WHITE]).not.toContainEqual(smooth);
});
