import { describe, expect, test } from 'vitest';
import { openApp } from './open-app.ts';

describe.each(['production', 'development'])('a %s build', { timeout: 60_000 }, (mode) => {
  test('binds a prop beside a spread', async () => {
    const page = await openApp('svelte/Spread.svelte', mode);
    await page.click('button');
    expect(await page.run(() => $('output').textContent)).toBe('3');
  });

  test('runs blocks, snippets, stores and special elements', async () => {
    const page = await openApp('svelte/Blocks.svelte', mode);
    await page.click('button');
    const shown = () => [
      document.title,
      $('main')
        .innerHTML.replace(/<!--.*?-->/g, '')
        .replace(/\s+/g, ' '),
    ];
    expect(await page.run(shown)).toMatchInlineSnapshot(`
      [
        "Count 2",
        "<ul><li class="odd" title="3" style="order: 3;">3</li><li class="odd" title="1" style="order: 1;">1</li><li title="4" style="order: 4;">4</li></ul> done <b>value</b> <h2>800</h2> broken",
      ]
    `);
  });

  test('binds controls both ways, and follows a reset', async () => {
    const page = await openApp('svelte/Bindings.svelte', mode);
    const bound = () => page.run(() => $('output').textContent);
    for (const target of ['#b', '#a', 'summary', '#text']) await page.click(target);
    await page.keys('End', '!', 'Tab', 'ArrowUp', 'Tab', 'ArrowDown');
    await page.run(() => $('p').focus());
    await page.type('a<b');
    expect(await bound()).toMatchInlineSnapshot(
      `"{"text":"!","count":2,"group":["a","b"],"open":true,"html":"a&lt;b","width":102,"focused":false,"plan":{"seats":5}}"`,
    );
    await page.click('button');
    expect(await bound()).toMatchInlineSnapshot(
      `"{"text":"start","count":null,"group":[],"open":true,"html":"a&lt;b","width":100,"focused":false,"plan":{"seats":1}}"`,
    );
  });

  test('runs legacy components', async () => {
    const page = await openApp('svelte/Legacy.svelte', mode);
    for (const target of ['a', 'button', 'button']) await page.click(target);
    expect(
      await page.run(() => [$('output').textContent, $('output').title, location.hash]),
    ).toEqual(['11 22 2', '22', '']);
  });

  test('awaits expressions', async () => {
    const page = await openApp('svelte/Await.svelte', mode);
    await page.until(() => $('output').textContent === '1 2');
    await page.click('button');
    await page.until(() => $('output').textContent === '2 4');
  });

  test('hydrates, unmounts with an outro, and defines custom elements', async () => {
    const page = await openApp('svelte/Mounting.svelte', mode);
    await page.click('count-badge');
    const state = () => [
      $('count-badge').getAttribute('count'),
      $('count-badge').shadowRoot.querySelector('button').offsetWidth,
      $('main p').id,
    ];
    expect(await page.run(state)).toEqual(['3', 120, 'kept']);
    await page.click('#leave');
    await page.until(() => !$('main p'));
    expect(await page.log()).toEqual(['outrostart', 'outroend']);
  });
});
