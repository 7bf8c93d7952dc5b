// Transitions, keyframes and the Web Animations API, on the virtual clock of each engine.
import { afterEach, describe, expect, test } from 'vitest';
import { ENGINES, openPage, type Page } from './support/index.ts';

describe.each(ENGINES)('on %s', (engine) => {
  let page: Page;
  const wait = (ms: number) => page.send({ cmd: 'wait', ms });
  afterEach(() => page.close());

  async function open(css = '') {
    const script = `globalThis.p = document.querySelector('p'); globalThis.log = [];`;
    page = await openPage({ engine, html: '<p></p>', css, script, args: ['--clock', 'virtual'] });
  }

  test('a transition sends its events and is listed while it runs', async () => {
    await open('p { width: 0; transition: width 1s steps(2) } .on { width: 100px }');
    await page.run(`for (const type of ['run', 'start', 'end']) {
      document.addEventListener('transition' + type, (event) => log.push([type, event.propertyName, event.elapsedTime]));
    }
    p.className = 'on'`);
    await wait(700);
    expect(
      await page.run('[p.offsetWidth, p.getAnimations().map((each) => each.transitionProperty)]'),
    ).toEqual([50, ['width']]);
    await wait(400);
    expect(await page.run('[p.offsetWidth, p.getAnimations().length, log]')).toEqual([
      100,
      0,
      [
        ['run', 'width', 0],
        ['start', 'width', 0],
        ['end', 'width', 1],
      ],
    ]);
  });

  test('script can wait for a CSS animation, which is aborted when its name goes', async () => {
    await open('.on { animation: fade 100ms } @keyframes fade { to { opacity: 0 } }');
    const watch = `p.className = 'on';
      void p.getAnimations()[0].finished.then((each) => log.push(each.animationName), (error) => log.push(error.name))`;
    await page.run(watch);
    await wait(200);
    await page.run(`p.className = ''; getComputedStyle(p).opacity; ${watch}`);
    await wait(50);
    await page.run(`p.className = ''`);
    await wait(50);
    expect(await page.run('log')).toEqual(['fade', 'AbortError']);
  });

  test('an animation of no length finishes later, never during the call', async () => {
    await open();
    expect(await page.run(`p.animate([], 0).onfinish = () => log.push('finish'); log.length`)).toBe(
      0,
    );
    await wait(50);
    expect(await page.run('log')).toEqual(['finish']);
  });

  test('an animation that is over can be played again', async () => {
    await open();
    await page.run(`globalThis.slide = p.animate({ width: ['0px', '100px'] }, 100); 0`);
    await wait(200);
    expect(await page.run('[slide.playState, slide.currentTime]')).toEqual(['finished', 100]);
    await page.run(`slide.reverse(); slide.pause(); slide.currentTime = 25`);
    expect(await page.run('[p.offsetWidth, slide.playbackRate]')).toEqual([25, -1]);
  });

  test('an animation finishes while its element is away, and fills when it returns', async () => {
    await open();
    await page.run(
      `p.animate({ width: '70px' }, { duration: 100, fill: 'forwards' }).onfinish = () => log.push('finish'); p.remove()`,
    );
    await wait(200);
    expect(await page.run('document.body.append(p); [log, p.offsetWidth]')).toEqual([
      ['finish'],
      70,
    ]);
  });

  test('a Bézier easing passes through its curve, also where that stands upright', async () => {
    await open();
    const along = (a: number, b: number, t: number) =>
      3 * (1 - t) * t * ((1 - t) * a + t * b) + t ** 3;
    for (const [x1, y1, x2, y2] of [
      [0.25, 0.125, 0.25, 1],
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [1, -2, 1, 3],
    ]) {
      for (const t of [0.02, 0.3, 0.49, 0.5, 0.8, 0.98]) {
        const progress = await page.run(`(() => {
          const motion = p.animate([], { duration: 1000, easing: 'cubic-bezier(${[x1, y1, x2, y2]})' });
          motion.currentTime = ${along(x1, x2, t) * 1000};
          return motion.effect.getComputedTiming().progress;
        })()`);
        expect(progress).toBeCloseTo(along(y1, y2, t), 4);
      }
    }
  });

  test('invalid timing and keyframes throw', async () => {
    await open();
    const found =
      await page.run(`[[[], -1], [[], { easing: 'wobble' }], [[{ offset: 1 }, { offset: 0 }]]].map((given) => {
      try { p.animate(...given); } catch (error) { return error.name; }
    })`);
    expect(found).toEqual(['TypeError', 'TypeError', 'TypeError']);
  });
});
