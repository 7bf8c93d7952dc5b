// The features of CSS that follow scrolling, time or script, and so need a running page.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from './support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  afterAll(async () => (await page).close());

  /** Shows markup, in which `one(selector)` finds elements for the function that follows. */
  async function show<T>(html: string, read: (one: (selector: string) => any) => T): Promise<T> {
    const { run } = await page;
    await run((html: string) => {
      document.body.style.margin = '0';
      document.body.innerHTML = html;
      scrollTo(0, 0);
    }, html);
    return run(new Function(`return (${read})((it) => document.querySelector(it))`) as () => T);
  }

  test('a popover opens beside its button, follows it, and flips where there is no room', async () => {
    const html = `<main style="height: 3000px; padding-top: 200px"><button popovertarget=p style="display: block; height: 20px"></button></main>
      <div id=p popover style="position-area: top; position-try: flip-block; box-sizing: border-box; height: 100px"></div>`;
    const tops = await show(html, (one) => {
      one('button').click();
      return [0, 50, 150].map((y) => (scrollTo(0, y), one('div').getBoundingClientRect().top));
    });
    expect(tops).toEqual([100, 50, 70]);
  });

  test('a box is hidden with its anchor', async () => {
    const html = `<main style="overflow: auto; height: 50px; margin-top: 50px"><p style="anchor-name: --a; height: 20px; margin: 0 0 200px"></p></main>
      <i style="position: fixed; position-anchor: --a; position-area: bottom; width: 100%; height: 90px"></i>`;
    const found = await show(html, (one) =>
      [10, 30].map(
        (y) => (one('main').scrollTo(0, y), document.elementFromPoint(50, 110) === one('i')),
      ),
    );
    expect(found).toEqual([true, false]);
  });

  test('a height moves to `auto` only under `interpolate-size`', async () => {
    const html = `<style>p { height: 0; transition: height 1s linear } i { display: block; height: 80px }</style>
      <p style="interpolate-size: allow-keywords"><i></i></p><p><i></i></p>`;
    const heights = await show(html, () =>
      [...document.querySelectorAll('p')].map((each) => {
        const before = each.offsetHeight;
        each.style.height = 'auto';
        each.getAnimations().forEach((animation) => (animation.currentTime = 250));
        return [before, each.offsetHeight];
      }),
    );
    expect(heights).toEqual([
      [0, 20],
      [0, 80],
    ]);
  });

  test('animations follow scroll and view timelines', async () => {
    const html = `<style>@keyframes grow { from { width: 0 } to { width: 100px } } p { margin: 0; height: 100px; width: 7px; animation: grow linear }</style>
      <section style="timeline-scope: --s"><main style="overflow: auto; height: 100px; scroll-timeline: --s">
      <p style="animation-timeline: scroll()"></p><p style="animation-timeline: view(); animation-range: entry"></p><p style="animation: none"></p>
      </main><p style="animation-timeline: --s; animation-range: 25% 75%"></p></section>`;
    const widths = await show(html, (one) =>
      [20, 80, 200].map((y) => {
        one('main').scrollTo(0, y);
        return [...document.querySelectorAll('p')].map((each) => each.offsetWidth).join();
      }),
    );
    expect(widths).toEqual(['10,20,7,7', '40,80,7,30', '100,7,7,7']);
  });

  test('script measures a zoomed box in its own pixels', async () => {
    const measures = await show('<p style="zoom: 2; width: 30px; font-size: 10px">', (one) => {
      const { width, fontSize } = getComputedStyle(one('p'));
      return [
        one('p').currentCSSZoom,
        one('p').offsetWidth,
        one('p').getBoundingClientRect().width,
        width,
        fontSize,
      ];
    });
    expect(measures).toEqual([2, 30, 60, '30px', '10px']);
  });

  test('a view transition moves a group between two places, and then ends', async () => {
    const html = `<style>::view-transition-group(*.slow) { animation: 10s linear both paused; animation-name: revert }</style>
      <p style="view-transition-name: a; view-transition-class: slow; margin: 0; width: 20px; height: 20px">`;
    const seen = await show(html, async (one) => {
      const transition = document.startViewTransition(() => (one('p').style.width = '120px'));
      const before = one('p').offsetWidth;
      await transition.ready;
      for (const animation of document.getAnimations()) animation.currentTime = 5000;
      const { width } = getComputedStyle(document.documentElement, '::view-transition-group(a)');
      for (const animation of document.getAnimations()) animation.finish();
      await transition.finished;
      return [before, width, document.getAnimations().length];
    });
    expect(seen).toEqual([20, '70px', 0]);
  });

  test('a view transition with a name twice is skipped, and the page still changes', async () => {
    const seen = await show('<p style="view-transition-name: a">'.repeat(2), async (one) => {
      const transition = document.startViewTransition(() => (one('p').id = 'changed'));
      const error = await transition.ready.catch((error) => error.name);
      await transition.finished;
      return [error, one('p').id];
    });
    expect(seen).toEqual(['InvalidStateError', 'changed']);
  });

  test('the types of a view transition select rules while it runs', async () => {
    const html = `<style>:active-view-transition p { order: 1 } :active-view-transition-type(a, b) p { order: 2 }</style><p>`;
    const seen = await show(html, async (one) => {
      const order = () => getComputedStyle(one('p')).order;
      const transition = document.startViewTransition({ types: ['b'] });
      const orders = [order()];
      transition.types.delete('b');
      orders.push(order());
      transition.skipTransition();
      await transition.finished;
      return [...orders, order()];
    });
    expect(seen).toEqual(['2', '1', '0']);
  });

  test('`sibling-index()` and `sibling-count()` follow the siblings', async () => {
    const html = `<main><style>p { order: calc(sibling-index() * 10 + sibling-count()) }</style>a<p></p><p id=b></p></main>`;
    const seen = await show(html, (one) =>
      [() => {}, () => one('p').remove(), () => one('main').append(new Image())].map(
        (change) => (change(), getComputedStyle(one('#b')).order),
      ),
    );
    expect(seen).toEqual(['33', '22', '23']);
  });

  test('a subgrid tells its own line names', async () => {
    const html = `<div style="display: grid; grid: none / [a] 9px 9px"><p style="display: grid; grid: none / subgrid repeat(auto-fill, [b] []); grid-column: span 2">`;
    const used = await show(html, (one) => getComputedStyle(one('p')).gridTemplateColumns);
    expect(used).toBe('subgrid [b] [] []');
  });

  test('a sticky box in a fixed one stays put', async () => {
    const html = `<div style="position: fixed; top: 0; height: 900px"><p style="position: sticky; top: 0; margin: 0">a</div><main style="height: 3000px">`;
    expect(
      await show(html, (one) => (scrollTo(0, 300), one('p').getBoundingClientRect().top)),
    ).toBe(0);
  });

  test('scopes, attributes and first letters follow changes', async () => {
    const html = `<style>@scope (.on) to (.off) { b { order: attr(data-n type(<integer>), 9) } } p::first-letter { font-size: 50px }</style>
      <main><p><b data-n=2></b></p></main>`;
    const seen = await show(html, (one) =>
      [
        () => (one('main').className = 'on'),
        () => (one('b').dataset.n = 'url(a)'),
        () => (one('p').className = 'off'),
        () => (one('b').textContent = 'word'),
        () => one('p').prepend(document.createElement('canvas')),
        () => one('canvas').remove(),
      ].map(
        (change) => (change(), `${getComputedStyle(one('b')).order} ${one('b').offsetWidth > 50}`),
      ),
    );
    expect(seen).toEqual(['2 false', '9 false', '0 false', '0 true', '0 false', '0 true']);
  });

  test('`url()` in a `style` element starts from the base', async () => {
    const image = await show('<p>', (one) => {
      document.head.insertAdjacentHTML(
        'beforeend',
        '<base href="/assets/"><style>p { marker-end: url(a.svg) }</style>',
      );
      return getComputedStyle(one('p')).markerEnd;
    });
    expect(image).toMatch(/\/assets\/a\.svg"\)$/);
  });
});
