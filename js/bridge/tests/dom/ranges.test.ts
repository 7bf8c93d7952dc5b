import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('a range copies, takes out and wraps what it covers', async () => {
  const page = await scene('<main>one <b>two <i>three</i></b><hr> <u>four five</u></main>');
  const result = await page.run(() => {
    const html = (fragment) =>
      new XMLSerializer().serializeToString(fragment).replace(/ xmlns="[^"]*"/g, '');
    const range = new Range();
    range.setStart($('i').firstChild, 2);
    range.setEnd($('u').firstChild, 4);
    const steps = [
      `${range}`,
      html(range.cloneContents()),
      html(range.extractContents()),
      range.startOffset,
    ];
    range.setStart($('main').firstChild, 1);
    range.setEnd($('main').firstChild, 2);
    range.surroundContents(document.createElement('s'));
    range.collapse();
    range.insertNode(range.createContextualFragment('<q>q</q>'));
    return [
      ...steps,
      $('main').innerHTML,
      `${range}`,
      range.comparePoint($('u'), 0),
      range.intersectsNode($('q')),
    ];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "ree four",
      "<b><i>ree</i></b><hr /> <u>four</u>",
      "<b><i>ree</i></b><hr /> <u>four</u>",
      2,
      "o<s>n</s><q>q</q>e <b>two <i>th</i></b><u> five</u>",
      "q",
      1,
      true,
    ]
  `);
});

test('a range follows changes to its tree', async () => {
  const page = await scene('<p>abcdef<b>x</b></p>');
  const result = await page.run(() => {
    const text = $('p').firstChild;
    const range = new Range();
    range.setStart(text, 4);
    range.setEnd($('b').firstChild, 1);
    const changes = [
      () => text.insertData(0, '12'),
      () => text.splitText(3),
      () => $('b').remove(),
      () => $('p').prepend('0'),
      () => $('p').normalize(),
    ];
    return changes.map((change) => {
      change();
      return `${range.startContainer.data} ${range.startOffset} ${range.endContainer.nodeName} ${range.endOffset}`;
    });
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "12abcdef 6 #text 1",
      "bcdef 3 #text 1",
      "bcdef 3 P 2",
      "bcdef 3 P 3",
      "012abcdef 7 P 1",
    ]
  `);
});

test('a range follows the removal of what it lies deep in, in the page or outside it', async () => {
  const page = await scene('<main></main>');
  const found = await page.run(() =>
    [$('main'), document.createElement('main')].map((root) => {
      root.innerHTML = '<i></i><p><b>a</b></p><p><b>b</b></p>';
      const range = new Range();
      range.setEnd(root.lastChild.firstChild.firstChild, 1);
      range.setStart(root.children[1].firstChild.firstChild, 0);
      root.lastChild.remove();
      root.children[1].remove();
      const pair = document.createElement('template');
      pair.innerHTML = '<u></u><u></u>';
      root.prepend(pair.content);
      return [range.startContainer === root, range.collapsed, range.endOffset];
    }),
  );
  expect(found).toEqual([
    [true, true, 3],
    [true, true, 3],
  ]);
});

test('script sets and reads the selection', async () => {
  const page = await scene('<p id=a>first  line</p><p id=b>second</p>');
  await page.run(() => {
    const selection = getSelection();
    watch(document, 'selectionchange');
    selection.setBaseAndExtent($('#b').firstChild, 3, $('#a').firstChild, 2);
    log.push(
      `${selection}`,
      selection.direction,
      selection.type,
      selection.getRangeAt(0) === selection.getRangeAt(0),
    );
    log.push(selection.containsNode($('#a')), selection.containsNode($('#a'), true));
    selection.collapseToEnd();
    log.push(selection.anchorOffset, selection.isCollapsed);
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "rst line

    sec",
      "backward",
      "Range",
      true,
      false,
      true,
      3,
      true,
      "selectionchange #document",
    ]
  `);
});

test('the mouse selects words and paragraphs, which can be copied', async () => {
  const page = await scene('<p>alpha <span>beta</span> gamma</p><input>');
  const selected = () => page.run(() => `${getSelection()}`.trim());
  await page.click('span', 2);
  expect(await selected()).toBe('beta');
  await page.keys('Control+c');
  await page.click('span', 3);
  expect(await selected()).toBe('alpha beta gamma');
  await page.click('input');
  await page.keys('Control+v');
  expect(await page.run(() => $('input').value)).toBe('beta');
});
