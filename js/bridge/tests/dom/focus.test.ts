import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('Tab goes by tabindex, then in order, past what cannot be reached', async () => {
  const page =
    await scene(`<button id=a></button><button id=b tabindex=1></button><button disabled></button>
    <input type=radio name=r><input id=c type=radio name=r checked><input type=radio name=r>
    <a>no</a><details><summary id=d></summary><input></details><p inert><input></p><input hidden>
    <div id=e style="height:20px;overflow:auto"><p>1</p><p>2</p></div><p id=f contenteditable>x</p>`);
  await page.run(() => ($('#b').focus(), watch(document, 'focus')));
  await page.keys('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Shift+Tab');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "focus a",
      "focus c",
      "focus d",
      "focus e",
      "focus f",
      "focus e",
    ]
  `);
});

test('focus is visible after keys and in fields, not after a click', async () => {
  const page = await scene('<button id=a>a</button><button id=b>b</button><input id=c>');
  const visible = () => page.run(() => $(':focus-visible')?.id ?? null);
  await page.click('#a');
  expect(await visible()).toBe(null);
  await page.keys('Tab');
  expect(await visible()).toBe('b');
  await page.click('#c');
  expect(await visible()).toBe('c');
});

test('focus leaves an element that is hidden, and Tab goes on from one that is removed', async () => {
  const page = await scene('<input id=a><input id=b><input id=c><input id=d>');
  await page.run(
    () => ($('#a').focus(), watch(document, 'focusout'), void ($('#a').hidden = true)),
  );
  expect(await page.log()).toEqual(['focusout a']);
  await page.run(() => ($('#c').focus(), $('#c').remove()));
  await page.keys('Tab');
  expect(await page.run(() => document.activeElement.id)).toBe('d');
});

test('moveBefore keeps the focus, which other moves lose', async () => {
  const page = await scene('<input id=a value=kept><p></p>');
  const result = await page.run(() => {
    $('#a').focus();
    $('p').moveBefore($('#a'), null);
    const kept = document.activeElement.id;
    document.body.append($('#a'));
    return [kept, document.activeElement.localName, $('#a').value];
  });
  expect(result).toEqual(['a', 'body', 'kept']);
});

test('Enter and Space activate', async () => {
  const page = await scene('<button id=a></button><a id=b href=#x>b</a><input id=c type=checkbox>');
  await page.run(
    () => (($('#b').onclick = () => false), $('#a').focus(), watch(document, 'click')),
  );
  await page.keys('Enter', 'Space', 'Tab', 'Enter', 'Space', 'Tab', 'Enter', 'Space');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "click a",
      "click a",
      "click b",
      "click c",
    ]
  `);
});

test('a modal dialog takes the focus, blocks the page and gives both back', async () => {
  const page = await scene('<button id=open>open</button><dialog id=d><input id=field></dialog>');
  await page.run(() => {
    $('#open').onclick = () => $('#d').showModal();
    watch(document, 'focus click cancel close');
  });
  await page.click('#open');
  await page.run(() => $('#open').focus());
  await page.keys('Escape');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "focus open",
      "click open",
      "focus field",
      "cancel d",
      "focus open",
      "close d",
    ]
  `);
});

test('popovers nest, and close on Escape and on a click outside', async () => {
  const page = await scene(`<button id=a popovertarget=p>a</button>
    <div id=p popover><button id=b popovertarget=q>b</button></div><div id=q popover style="margin:0 0 0 auto">q</div>`);
  await page.run(() => watch(document, 'toggle', 'newState'));
  await page.click('#a');
  await page.click('#b');
  await page.keys('Escape');
  await page.click({ x: 20, y: 200 });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "toggle p open",
      "toggle q open",
      "toggle q closed",
      "toggle p closed",
    ]
  `);
});

test('details of one name close each other', async () => {
  const page = await scene(
    '<details id=a name=n open><summary>a</summary>A</details><details id=b name=n><summary>b</summary>B</details>',
  );
  await page.click('#b summary');
  expect(
    await page.run(() => [$('#a').open, $('#b').open, $('#a').offsetHeight, $('#b').offsetHeight]),
  ).toMatchInlineSnapshot(`
    [
      false,
      true,
      20,
      40,
    ]
  `);
});
