import { expect, test } from 'vitest';
import { pageOf } from '../support/command.ts';

const css = `nav { scroll-target-group: auto } main { height: 160px; overflow: auto } main > * { height: 200px } #d, #é { height: 30px }
  a:target-before { order: 1 } a:target-current { order: 2 } a:target-after { order: 3 }`;
const html = `<nav><a href="#a"></a><p><a href="#b"></a></p><a href="#c"></a><a href="#d"></a><a href="#%C3%A9"></a><a href="#none"></a></nav>
  <main><div id="a"></div><div id="b"></div><div id="c"></div><div id="d"></div><div id="é"></div></main>`;

test('the link to what has been scrolled to is the current one of its group', async () => {
  const { run } = await pageOf({ html, css });
  const marksAt = (top: number) => {
    document.querySelector('main')!.scrollTop = top;
    return [...document.querySelectorAll('a')].map((link) => getComputedStyle(link).order).join('');
  };
  expect(await run(marksAt, 0)).toBe('233330');
  expect(await run(marksAt, 100)).toBe('233330');
  // The second fills most of the view.
  expect(await run(marksAt, 125)).toBe('123330');
  // The last two never reach the top, and share the end of the range.
  expect(await run(marksAt, 440)).toBe('112330');
  expect(await run(marksAt, 460)).toBe('111230');
  expect(await run(marksAt, 497)).toBe('111230');
  expect(await run(marksAt, 500)).toBe('111120');
  await run(() => {
    location.hash = '#d';
    document.querySelectorAll('a')[3].focus();
  });
  expect(await run(marksAt, 500)).toBe('111230');
  await run(() => document.querySelector('a')!.removeAttribute('href'));
  expect(await run(marksAt, 0)).toBe('023330');
  await run(() => document.querySelector('p')!.style.setProperty('scroll-target-group', 'auto'));
  expect(await run(marksAt, 0)).toBe('022330');
  await run(() => document.querySelector('nav')!.style.setProperty('scroll-target-group', 'none'));
  expect(await run(marksAt, 0)).toBe('020000');
});
