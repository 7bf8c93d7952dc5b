// A frame's work follows what changed. These count work, and never time it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  COUNTER,
  ENGINES,
  launch,
  output,
  pageOf,
  ROOT,
  RVST,
  scratch,
} from '../support/command.ts';

const COUNTS = ['elements_restyled', 'boxes_laid_out', 'runs_shaped'];

function open(engine: string, app: string) {
  const page = launch([
    '--headless',
    '--clock=virtual',
    '--engine',
    engine,
    path.join(ROOT, app, 'dist'),
  ]);
  onTestFinished(page.close);
  const frame = () => page.send({ cmd: 'perf', draw: true });
  async function workOf(command: object) {
    const before = await frame();
    await page.send(command);
    const after = await frame();
    const [restyled, laidOut, shaped] = COUNTS.map((count) => after[count] - before[count]);
    return { restyled, laidOut, shaped, pixels: after.pixels_redrawn };
  }
  return { ...page, frame, workOf };
}

describe.each(ENGINES)('on %s', (engine) => {
  test('a hover lays nothing out, and redraws one link', async () => {
    const { workOf } = open(engine, 'templates/dashboard');
    const work = await workOf({ cmd: 'hover', role: 'link', name: 'Services' });
    expect(work).toMatchObject({ laidOut: 0, shaped: 0 });
    expect(work.restyled).toBeLessThan(12);
    expect(work.pixels).toBeGreaterThan(0);
    expect(work.pixels).toBeLessThan(220 * 50);
  });

  test('one changed text costs the same among few rows and many', async () => {
    const { run, workOf } = open(engine, 'bench/app');
    const works = [];
    for (const rows of [50, 1000]) {
      await run(`scenes.showRows(${rows})`);
      works.push(await workOf({ cmd: 'eval', js: 'scenes.tick()' }));
    }
    expect(works[0]).toMatchObject({
      restyled: 0,
      laidOut: works[1]!.laidOut,
      shaped: works[1]!.shaped,
    });
    expect(works[0]!.laidOut).toBeLessThan(10);
  });

  test('scrolling, and animating transforms, lay nothing out', async () => {
    const { run, send, workOf } = open(engine, 'bench/app');
    await run('scenes.showRows(200)');
    await send({ cmd: 'hover', x: 5, y: 400 });
    expect(await workOf({ cmd: 'scroll', x: 5, y: 400, delta: 500 })).toMatchObject({
      restyled: 0,
      laidOut: 0,
      shaped: 0,
    });
    await run('scenes.showRows(0), scenes.showBoxes(20)');
    await send({ cmd: 'wait', ms: 50 });
    const work = await workOf({ cmd: 'wait', ms: 50 });
    expect(work).toMatchObject({ laidOut: 0, shaped: 0 });
    expect(work.pixels).toBeGreaterThan(0);
  });

  test('content-visibility lays out what is near or measured, and no more', async () => {
    const { run, workOf } = open(engine, 'bench/app');
    const script = `document.body.innerHTML =
      '<style>section { content-visibility: auto; contain-intrinsic-height: 500px }' +
      'p { margin: 0; height: 10px }</style><main style="position: fixed; inset: 0; overflow: auto">' +
      '<section><p>a</p><p>b</p></section>'.repeat(2000); 0`;
    expect((await workOf({ cmd: 'eval', js: script })).laidOut).toBeLessThan(4000);
    await run(`globalThis.sections = document.querySelectorAll('section'), 0`);
    const heights = (...places: number[]) =>
      run(`[${places}].map((at) => sections[at].offsetHeight)`);
    // The estimates are far too large, and yet the whole viewport is filled.
    expect(await heights(0, 35, 1000, 1999)).toEqual([20, 20, 500, 500]);
    expect(await run('sections[1000].lastChild.offsetHeight')).toBe(10);
    expect(await heights(1000, 1001)).toEqual([20, 500]);
    await run('sections[1500].scrollIntoView()');
    expect(await heights(1400, 1499, 1500, 1535)).toEqual([500, 20, 20, 20]);
    expect(await run('sections[1500].getBoundingClientRect().top')).toBe(0);
  });

  test('an svg is read once for all that is asked of it, and again when it changes', async () => {
    const labels = [1, 2, 3].map((row) => `<text y="${row * 20}">label</text>`).join('');
    const { run, send } = await pageOf({ engine, html: `<svg>${labels}</svg>` });
    const built = async () => (await send({ cmd: 'perf' })).graphics_built;
    const tops = () =>
      run(() => [...document.querySelectorAll('text')].map((text) => text.getBBox().y));
    const before = await built();
    const first = await tops();
    expect(await built()).toBe(before);
    await run(() => document.querySelector('text')!.setAttribute('y', '25'));
    expect(await tops()).toEqual([first[0] + 5, first[1], first[2]]);
    expect(await built()).toBe(before + 1);
  });

  test('a new sheet restyles only what it names, and takes its place in the cascade', async () => {
    const rules = '#b { color: red } .a { color: blue } @layer low { #c#c { color: gray } }';
    const html = `<style>${rules}</style><p class=a></p><p class=a id=b></p><p id=c></p>`;
    const { run, send } = await pageOf({ engine, html: html + '<i></i>'.repeat(200) });
    const matched = async () => (await send({ cmd: 'perf', draw: true })).elements_matched;
    const before = await matched();
    const colors = await run(() => {
      document.body.insertAdjacentHTML('beforeend', '<style>.a, p { color: lime }</style>');
      return [...document.querySelectorAll('p')].map((each) => getComputedStyle(each).color);
    });
    expect(colors).toEqual(['rgb(0, 255, 0)', 'rgb(255, 0, 0)', 'rgb(0, 255, 0)']);
    expect((await matched()) - before).toBeLessThan(10);
  });

  test('at rest there are no frames', async () => {
    const { send, frame } = open(engine, 'templates/dashboard');
    await send({ cmd: 'wait', ms: 100 });
    const { frame_count } = await frame();
    await send({ cmd: 'wait', ms: 5000 });
    expect(await frame()).toMatchObject({ frame_count, pixels_redrawn: 0 });
  });

  test('--trace writes each pass', async () => {
    const file = path.join(scratch(), 'trace.json');
    await output(RVST, ['analyze', 'contrast', COUNTER, '--engine', engine, '--trace', file]);
    const spans = JSON.parse(readFileSync(file, 'utf8')).filter((event) => event.ph === 'X');
    expect(new Set(spans.map((span) => span.name))).toEqual(
      new Set(['script', 'DOM operations', 'style', 'layout', 'display list']),
    );
    expect(spans.every(({ ts, dur }) => ts >= 0 && dur > 0)).toBe(true);
  });
});
