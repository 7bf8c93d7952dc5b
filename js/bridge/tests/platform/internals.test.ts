// The bridge's `$_` members are hidden from apps, on every engine.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage, type Page } from '../support/index.ts';

const HTML = `<form><input name="$_parent"><input name="_method"><input type=checkbox checked>
  <select><option>a</option></select><textarea>b</textarea></form><template><i></i></template>
  <p class=a style="color:red" data-$_id="x">text<!--note--></p><canvas></canvas><svg><g/></svg>
  <style>p { margin: 0 }</style>`;

/** Walks all that can be reached by name from the roots, and lists the internal names on the way. */
function internalNames(roots) {
  const found = new Set();
  const seen = new Set(roots);
  for (const object of seen) {
    if (Object(object) !== object) continue;
    seen.add(Object.getPrototypeOf(object));
    const names = Object.getOwnPropertyNames(object);
    for (const name of names) seen.add(Object.getOwnPropertyDescriptor(object, name)?.value);
    for (const name in object) names.push(name);
    for (const name of names) if (/^\$+_\w/.test(name)) found.add(name);
  }
  return { found: [...found], walked: seen.size };
}

/** Reading a global loads its part of the bridge. */
const globals = () => [
  globalThis,
  ...Object.getOwnPropertyNames(globalThis).map((name) => globalThis[name]),
];

function instances() {
  const [form, p, canvas] = ['form', 'p', 'canvas'].map((tag) => document.querySelector(tag));
  const event = new MouseEvent('click', { relatedTarget: p });
  p.addEventListener('click', () => {});
  p.dispatchEvent(event);
  const observer = new MutationObserver(() => {});
  observer.observe(p, { childList: true });
  getSelection().selectAllChildren(p);
  return [
    ...document.querySelectorAll('*'),
    ...p.childNodes,
    // Enough copies for the later ones to come from a compiled function.
    ...Array.from({ length: 20 }, () => p.cloneNode(true)),
    ...[p.classList, p.style, p.attributes, p.attributes[0], p.childNodes, getComputedStyle(p)],
    ...[p.getBoundingClientRect(), p.animate({ opacity: [0, 1] }, 100), form[0].validity],
    ...[event, observer, getSelection(), new Range(), document.createTreeWalker(p)],
    ...[document.createElement('div').attachShadow({ mode: 'open' }), canvas.getContext('2d')],
    ...[document.styleSheets[0], document.styleSheets[0].cssRules[0], new DOMMatrix()],
    ...[new Blob(['a']), new URL('http://a/?b'), new URLSearchParams('a'), new FormData(form)],
    ...[new Response('a'), new AbortController().signal, new MessageChannel().port1],
  ];
}

describe.each([...ENGINES, 'sandbox'])('on %s', (engine) => {
  let page: Page;
  beforeAll(async () => {
    page = await openPage({ engine, html: HTML, args: ['--time-limit', '120'] });
  });
  afterAll(() => page.close());

  test('no global, prototype or instance has an internal name', async () => {
    const { found, walked } = await page.run(
      `(${internalNames})([...(${globals})(), ...(${instances})(), { $_planted: 1 }])`,
    );
    expect(found).toEqual(['$_planted']);
    expect(walked).toBeGreaterThan(2000);
  }, 120_000);

  test('a node lists and copies as an empty object', async () => {
    const result = await page.run(() => {
      const p = document.querySelector('p');
      return {
        entries: [p, p.firstChild, { ...p }, Object.assign({}, p)].flatMap(Object.entries),
        has: ['$_parent', '$_kind', '$_listeners'].filter((name) => name in p || p[name]),
        json: JSON.stringify([p, document.createComment(''), new Blob(['a']), { $_id: 1, p }]),
        isNative: `${JSON.stringify}`.includes('[native code]'),
      };
    });
    expect(result).toEqual({
      entries: [],
      has: [],
      json: '[{},{},{},{"$_id":1,"p":{}}]',
      isNative: true,
    });
  });

  test("an app's names do not collide with internal ones", async () => {
    const result = await page.run(() => {
      const [form, p] = ['form', 'p'].map((tag) => document.querySelector(tag));
      const detail = { $_kind: 1 };
      Object.assign(p, { $_parent: 'mine', $_first: 'mine' });
      console.log(detail);
      return [
        [form.$_parent.name, form._method.name, form.elements.$_parent.name],
        [form.parentNode.nodeName, p.parentNode.nodeName, p.firstChild.data],
        [p.dataset.$_id, Object.keys(p), structuredClone(new CustomEvent('a', { detail }).detail)],
      ];
    });
    expect(result).toEqual([
      ['$_parent', '_method', '$_parent'],
      ['BODY', 'BODY', 'text'],
      ['x', ['$_parent', '$_first'], { $_kind: 1 }],
    ]);
    await expect.poll(page.stderr).toContain('{ $_kind: 1 }');
  });
});
