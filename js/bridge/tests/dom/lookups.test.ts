// What is kept to make look-ups quick never outlives the change that it depends on.
import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('getElementById follows ids, moves, copies and shadow trees', async () => {
  const page = await scene('<main><p id="a" title="first"></p></main><aside></aside>');
  const found = await page.run(() => {
    const seen = [];
    const look = (root: any = document, id = 'a') =>
      seen.push(root.getElementById(id)?.title ?? null);
    const first = $('p');
    const source = Object.assign(document.createElement('b'), { id: 'a', title: 'copy' });
    const copies = [0, 1, 2].map(() => source.cloneNode(true) as Element);
    look();
    $('main').prepend(copies[2]!);
    look();
    copies[2]!.id = 'b';
    look();
    look(document, 'b');
    first.remove();
    look();
    const shadow = $('aside').attachShadow({ mode: 'open' });
    shadow.append(first);
    look();
    look(shadow);
    const fragment = document.createDocumentFragment();
    fragment.append(first);
    look(shadow);
    look(fragment);
    document.body.append(fragment);
    look(fragment);
    look();
    first.id = '';
    look(document, '');
    return seen;
  });
  expect(found).toEqual([
    ...['first', 'copy', 'first', 'copy', null],
    ...[null, 'first', null, 'first', null, 'first', null],
  ]);
});

test('an element that is being connected finds those that came with it', async () => {
  const page = await scene();
  await page.run(() => {
    class Finder extends HTMLElement {
      connectedCallback() {
        log.push(document.getElementById('later')?.localName);
      }
    }
    customElements.define('x-finder', Finder);
    document.body.innerHTML = '<x-finder></x-finder><i id="later"></i>';
  });
  expect(await page.log()).toEqual(['i']);
});

test('children and childNodes follow every kind of change', async () => {
  const page = await scene('<main>a<i></i></main>');
  const counts = await page.run(() => {
    const [main, fragment] = [$('main'), document.createDocumentFragment()];
    const lists = [main.childNodes, main.children, fragment.childNodes];
    const changes = [
      () => {},
      () => fragment.append('b', document.createElement('u')),
      () => main.prepend(fragment),
      () => main.lastChild.append('inner'),
      () => fragment.append(main.lastChild),
      () => main.firstChild.splitText(1),
      () => main.normalize(),
      () => (main.textContent = ''),
    ];
    return changes.map((change) => (change(), lists.map((list) => list.length).join('')));
  });
  expect(counts).toEqual(['210', '212', '420', '420', '311', '411', '311', '001']);
});
