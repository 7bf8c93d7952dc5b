// Large content works, content past a limit is refused, and what is removed leaves nothing behind.
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, launch, pageOf, ROOT } from '../support/command.ts';

describe.each(ENGINES)('on %s', { timeout: 600_000 }, (engine) => {
  async function open() {
    const page = await pageOf({ engine, args: ['--clock=virtual'] });
    return async (work: () => unknown) => {
      const value = await page.run(work);
      await page.send({ cmd: 'perf', draw: true });
      return value;
    };
  }

  test('100,000 elements', async () => {
    const height = await (
      await open()
    )(() => {
      const list = document.createElement('div');
      for (let at = 0; at < 100_000; at++) list.append(document.createElement('hr'));
      return document.body.appendChild(list).offsetHeight;
    });
    expect(height).toBe(100_000 * 10 - 8);
  });

  test('a paragraph of 1 MB, and a textarea of 10 MB', async () => {
    const heights = await (
      await open()
    )(() => {
      document.body.innerHTML =
        '<p style="width: 1px"></p><textarea style="font: 8px/10px Inter; padding: 0" wrap="off"></textarea>';
      const [paragraph, field] = document.body.children;
      paragraph.textContent = `${'m'.repeat(19)} `.repeat(50_000);
      field.value = `${'m'.repeat(199)}\n`.repeat(50_000);
      return [paragraph.offsetHeight, field.scrollHeight];
    });
    expect(heights).toEqual([50_000 * 20, 50_001 * 10]);
  });

  test('flex boxes and grids nested 200 deep', async () => {
    const heights = await (
      await open()
    )(() =>
      [
        'display: flex',
        'display: flex; flex-direction: column; align-items: start',
        'display: grid',
      ].map((style) => {
        document.body.innerHTML = `${`<div style="${style}; padding-top: 1px">`.repeat(200)}deep`;
        return document.body.firstChild.offsetHeight;
      }),
    );
    expect(heights).toEqual([220, 220, 220]);
  });

  test('what lies too deep is not shown, and the rest is', async () => {
    const heights = await (
      await open()
    )(() => {
      let parent = document.body;
      for (let depth = 0; depth < 5000; depth++)
        parent = parent.appendChild(document.createElement('div'));
      parent.append('too deep');
      document.body.firstChild.append('shown');
      return [parent.offsetHeight, document.body.firstChild.offsetHeight];
    });
    expect(heights).toEqual([0, 20]);
  });

  test('runaway CSS and canvases are refused', async () => {
    const outcome = await (
      await open()
    )(() => {
      const doubling = Array.from(
        { length: 60 },
        (_, at) => `--v${at + 1}: var(--v${at}) var(--v${at})`,
      );
      document.body.innerHTML = `<style>
        p { --v0: x; ${doubling.join(';')}; color: green; display: grid; grid-template-columns: repeat(99999999, 1px) }
        ${'p {'.repeat(5000)} color: red ${'}'.repeat(5000)}</style><p></p><canvas width="99999" height="99999"></canvas>`;
      const style = getComputedStyle(document.querySelector('p'));
      const canvas = document.querySelector('canvas');
      canvas.getContext('2d').fillRect(0, 0, 9, 9);
      return [
        style.getPropertyValue('--v60'),
        style.color,
        style.gridTemplateColumns.split(' ').length,
        canvas.toDataURL(),
      ];
    });
    expect(outcome).toEqual(['', 'rgb(0, 128, 0)', 10_000, 'data:,']);
  });

  test('the pixels of dropped canvases count towards a collection', async () => {
    const page = await pageOf({ engine });
    const drop = () =>
      page.run(() => {
        const canvas = Object.assign(document.createElement('canvas'), {
          width: 2000,
          height: 2000,
        });
        canvas.getContext('2d').fillRect(0, 0, 1, 1);
        globalThis.registry ??= new FinalizationRegistry(() => (globalThis.isFreed = true));
        registry.register(canvas, 0);
        return globalThis.isFreed === true;
      });
    let dropped = 0;
    while (dropped < 100 && !(await drop())) dropped++;
    expect(dropped).toBeLessThan(100);
  });

  test('mounting and unmounting a page leaves the counts flat', async () => {
    const page = launch([
      '--headless',
      '--clock=virtual',
      '--engine',
      engine,
      path.join(ROOT, 'bench/app/dist'),
    ]);
    onTestFinished(page.close);
    async function countsAfter(from: number, to: number) {
      const js = `(async () => {
        for (let round = ${from}; round < ${to}; round++) {
          scenes.showVisitor();
          scenes.showVisitor(round);
          await new Promise(requestAnimationFrame);
        }
      })()`;
      await page.send({ cmd: 'eval', js, timeout_ms: 1e9 });
      await page.run('scenes.showVisitor()');
      await page.send({ cmd: 'wait', ms: 2000 });
      const { nodes, boxes } = await page.send({ cmd: 'perf' });
      return { nodes, boxes, animations: await page.run('document.getAnimations().length') };
    }
    expect(await countsAfter(0, 10)).toEqual(await countsAfter(10, 1000));
  });
});

test('QuickJS collects a large list once it is removed', async () => {
  const page = await pageOf({ engine: 'quickjs' });
  await page.run(() => {
    globalThis.freed = [];
    globalThis.registry = new FinalizationRegistry((name) => freed.push(name));
    document.body.innerHTML = `<div hidden>${'<p>row</p>'.repeat(30_000)}</div>`;
    registry.register(document.body.firstChild.lastChild, 'row');
    const cycle = {};
    registry.register((cycle.self = cycle), 'cycle');
  });
  // Growth brings the first collection. The second must come without any.
  const freed = () => expect.poll(() => page.run('freed'), { timeout: 30_000, interval: 200 });
  await freed().toEqual(['cycle']);
  await page.run(() => document.body.replaceChildren());
  await freed().toEqual(['cycle', 'row']);
}, 120_000);
