// Random DOM calls give the same trees, results and exceptions as they do in jsdom.
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { ENGINES, pageOf } from '../support/command.ts';

/** Runs in both DOMs, so it can use nothing from outside. */
function play(seed: number): string[] {
  const below = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
  const pick = (items) => items[below(items.length)];
  const tag = () => pick(['div', 'p', 'b', 'ul', 'li', 'span', 'section']);
  const word = () => pick(['a', 'b', 'two words', '', '<&">', ' ']);
  // jsdom predates the rule that escapes angle brackets in attributes.
  const value = () => word().replace(/[<>]/g, '');
  const markup = () =>
    pick(['<p>one<p>two', '<b><i>x</b>y</i>', 't<!--c--><br>', '<li class="a">1<li id="b">2', '']);
  const selector = () =>
    pick([
      'p',
      '.a',
      '#b',
      'div > *',
      'b + *',
      ':empty',
      'li:nth-child(2n)',
      ':not(p, b)',
      '[title^="t"]',
      '>>',
    ]);

  const root = document.createElement('main');
  document.body.replaceChildren(root);
  const nodes: any[] = [root];
  const node = () => pick(nodes);
  const other = () => (nodes.length > 1 ? pick(nodes.slice(1)) : 'text');
  const some = () => Array.from({ length: below(3) }, () => (below(3) ? other() : word()));
  const keep = (made) => made && !nodes.includes(made) && nodes.push(made);
  const rangeOver = () => {
    const range = document.createRange();
    range.setStart(root, below(root.childNodes.length + 1));
    const end = node();
    if (root.contains(end)) range.setEnd(end, below(3));
    return range;
  };
  const calls = [
    () => keep(root.appendChild(document.createElement(tag()))),
    () => keep(document.createElement(tag())),
    () => keep(document.createTextNode(word())),
    () => keep(pick([document.createComment('c'), document.createDocumentFragment()])),
    () => keep(other().cloneNode?.(below(2) === 0)),
    () => keep(node().lastChild),
    () => node().appendChild(other()).nodeName,
    (parent = node()) =>
      parent.insertBefore(other(), pick([parent.firstChild, null, other()])).nodeName,
    (parent = node()) => parent.replaceChild(other(), parent.lastChild).nodeName,
    () => node().removeChild(other()).nodeName,
    () => node()[pick(['append', 'prepend'])]?.(...some()),
    () => other()[pick(['before', 'after', 'replaceWith'])]?.(...some()),
    () => other().remove?.(),
    (target = other()) => target.nodeType && (target.textContent = word()),
    (target = other()) => target.tagName && (target.innerHTML = markup()),
    () => other().insertAdjacentHTML?.(pick(['afterbegin', 'beforeend', 'afterend']), markup()),
    () => node().setAttribute?.(pick(['id', 'class', 'title', 'data-x', 'a b']), value()),
    () => node().toggleAttribute?.(pick(['id', 'hidden'])),
    () => node().classList?.toggle(value()),
    () => keep(node().splitText?.(below(4))),
    () => node().replaceData?.(below(4), below(4), word()),
    // jsdom, unlike the standard, lets a text node normalize itself.
    (target = node()) => target.nodeType !== 3 && target.normalize(),
    () => node().querySelectorAll?.(selector()).length,
    () => node().compareDocumentPosition(node()) & 25,
    () => node().isEqualNode(node()),
    () => rangeOver().toString(),
    () => keep(rangeOver()[pick(['extractContents', 'cloneContents'])]()),
  ];
  return Array.from({ length: 250 }, () => {
    const call = below(calls.length);
    let result;
    try {
      result = calls[call]();
    } catch (error) {
      result = error.name;
    }
    return `${call} ${result} ${nodes.map((each) => each.childNodes.length).join('')} ${root.outerHTML}`;
  });
}

test.for(ENGINES)('on %s', async (engine) => {
  const page = await pageOf({ engine });
  const { window } = new JSDOM('<!doctype html>', { runScripts: 'outside-only' });
  for (let seed = 1; seed <= Number(process.env.RVST_SEEDS ?? 30); seed++) {
    const [ours, theirs] = [
      await page.run(play, seed * 7919),
      window.eval(`(${play})(${seed * 7919})`),
    ];
    ours.forEach((line, step) => expect(line, `seed ${seed}, step ${step}`).toBe(theirs[step]));
  }
});
