// However often a subtree is copied, and whatever is done to a copy, the page shows what the DOM holds.
import { expect, test } from 'vitest';
import { scene } from './scene.ts';

const SHEET =
  '<style>[title] { padding: 3px } .wide { margin-left: 7px } p, li { width: fit-content }</style>';

test('copies that were edited before and after joining the page lay out as their markup does', async () => {
  const page = await scene(`${SHEET}<main></main>`);
  const { copied, parsed, isFaithful } = await page.run(() => {
    const source = document.createElement('section');
    source.innerHTML =
      '<p title="`${x}`">a<!--c--><b>b<i></i></b> </p><ul><li>1</li><li>2</li></ul>';
    const edits = [
      () => {},
      (copy) => (copy.className = 'wide'),
      (copy) => (copy.querySelector('b').firstChild.data = 'longer'),
      (copy) => copy.querySelector('p').removeAttribute('title'),
      (copy) => copy.querySelector('i').insertAdjacentHTML('beforeend', '<u>new</u>'),
      (copy) => copy.querySelector('i').setAttribute('title', ''),
      (copy) => copy.querySelector('li')?.remove(),
      (copy) => copy.append(source.cloneNode(true)),
    ];
    let isFaithful = true;
    for (const first of edits) {
      for (const second of edits) {
        const copy = source.cloneNode(true) as Element;
        isFaithful &&= copy.isEqualNode(source);
        isFaithful &&= copy.lastChild!.previousSibling!.lastChild!.parentNode === copy.firstChild;
        first(copy);
        second(copy);
        $('main').append(copy);
        first(copy);
      }
      // Their ids go to the next copies, which need more than that.
      $('main').firstChild.remove();
    }
    const boxes = () =>
      [...document.querySelectorAll('main *')].map((each) => each.getBoundingClientRect().toJSON());
    const copied = boxes();
    $('main').innerHTML += '';
    return { copied, parsed: boxes(), isFaithful };
  });
  expect(isFaithful).toBe(true);
  expect(copied.length).toBeGreaterThan(400);
  expect(copied).toEqual(parsed);
});
