import { expect, test } from 'vitest';
import { scene } from './scene.ts';

/** Focuses the page's one field, and gives a way to see its text with the selection marked. */
async function field(markup: string) {
  const page = await scene(markup);
  await page.run(() => ($('#f').focus(), $('#f').setSelectionRange?.(99, 99)));
  const marked = () =>
    page.run(() => {
      const { value, selectionStart: start, selectionEnd: end } = $('#f');
      return `${value.slice(0, start)}[${value.slice(start, end)}]${value.slice(end)}`;
    });
  return { ...page, marked, html: () => page.run(() => $('#f').innerHTML) };
}

test('the caret moves and deletes by grapheme and by word', async () => {
  const page = await field('<input id=f value="one two 👨‍👩‍👧x">');
  await page.keys('ArrowLeft', 'Backspace');
  expect(await page.marked()).toBe('one two []x');
  await page.keys('Control+Shift+ArrowLeft');
  expect(await page.marked()).toBe('one [two ]x');
  await page.keys('Home', 'Control+Delete');
  expect(await page.marked()).toBe('[] two x');
});

test('typing fires its events and keeps to maxlength', async () => {
  const page = await field('<input id=f maxlength=1><button></button>');
  await page.run(() =>
    watch($('#f'), 'keydown keypress beforeinput input change', 'inputType', 'data'),
  );
  await page.type('ab');
  await page.keys('Tab');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "keydown f undefined undefined",
      "keypress f undefined undefined",
      "beforeinput f insertText a",
      "input f insertText a",
      "keydown f undefined undefined",
      "keypress f undefined undefined",
      "beforeinput f insertText b",
      "keydown f undefined undefined",
      "change f undefined undefined",
    ]
  `);
});

test('cut, paste, undo and redo', async () => {
  const page = await field('<input id=f value=base>');
  await page.type(' more');
  await page.keys('Control+Shift+ArrowLeft', 'Control+x', 'Home', 'Control+v');
  expect(await page.marked()).toBe('more[]base ');
  await page.keys('Control+z', 'Control+z');
  expect(await page.marked()).toBe('base [more]');
  await page.keys('Control+z');
  expect(await page.marked()).toBe('base[]');
  await page.keys('Control+Shift+Z');
  expect(await page.marked()).toBe('base more[]');
});

test('a password is never copied', async () => {
  const page = await field('<input id=f value=plain><input id=p type=password value=secret>');
  await page.keys('Control+a', 'Control+c', 'Tab', 'Control+c', 'Shift+Tab', 'End', 'Control+v');
  expect(await page.marked()).toBe('plainplain[]');
});

test('a textarea keeps its column from line to line, and scrolls to the caret', async () => {
  const page = await field('<textarea id=f rows=2>abcdef\nx\n\nabcde</textarea>');
  await page.keys('ArrowUp', 'ArrowUp', 'ArrowUp');
  expect(await page.marked()).toBe('abcde[]f\nx\n\nabcde');
  await page.keys('Control+End', 'Enter');
  expect(await page.run(() => $('#f').scrollTop > 20)).toBe(true);
});

test('a long textarea edits, moves and measures as a short one does', async () => {
  const page = await field(
    '<textarea id=f style="padding: 0; font: 10px/10px monospace"></textarea>',
  );
  // Each line has 10 characters, so the text is cut after line 410.
  const text = Array.from({ length: 2000 }, (_, index) => `${index}`.padStart(9, '.')).join('\n');
  await page.run((text) => (($('#f').value = text), $('#f').setSelectionRange(4095, 4095)), text);
  const state = () =>
    page.run(() => [$('#f').selectionStart, $('#f').selectionEnd, $('#f').scrollHeight]);
  await page.keys('ArrowDown');
  expect(await state()).toEqual([4105, 4105, 20000]);
  await page.keys('Home', 'ArrowLeft', 'Shift+ArrowRight');
  expect(await state()).toEqual([4099, 4100, 20000]);
  await page.keys('Backspace');
  expect(await state()).toEqual([4099, 4099, 19990]);
  await page.keys('Control+End', 'Enter');
  expect(await state()).toEqual([19999, 19999, 20000]);
  await page.keys('Control+a', 'x');
  expect(await page.marked()).toBe('x[]');
  await page.keys('Control+z', 'Control+z', 'Control+z');
  expect(await page.run(() => $('#f').value)).toBe(text);
  expect(await state()).toEqual([4099, 4100, 20000]);
});

test('a number field refuses letters and reports what it cannot read', async () => {
  const page = await scene('<input type=number>');
  await page.click('input');
  await page.type('1x2e');
  expect(await page.run(() => [$('input').value, $('input').validity.badInput])).toEqual([
    '',
    true,
  ]);
  await page.keys('Backspace', 'ArrowUp');
  expect(await page.run(() => $('input').value)).toBe('13');
});

test('editable content keeps typed spaces', async () => {
  const page = await field('<div id=f contenteditable></div>');
  const steps = [];
  for (const text of ['a ', 'b', '  c']) {
    await page.type(text);
    steps.push(await page.html());
  }
  await page.keys('Control+a', 'Backspace');
  expect([...steps, await page.html()]).toMatchInlineSnapshot(`
    [
      "a&nbsp;",
      "a b",
      "a b&nbsp; c",
      "<br>",
    ]
  `);
});

test('Enter splits editable content, Backspace joins it, and undo restores it', async () => {
  const page = await field('<div id=f contenteditable>ab<b>cd</b></div>');
  const steps = [];
  for (const keys of [
    ['End', 'ArrowLeft', 'Enter'],
    ['Backspace'],
    ['End', 'Enter'],
    ['x'],
    ['Shift+Enter'],
    ['y'],
  ]) {
    await page.keys(...keys);
    steps.push(await page.run(() => $('#f').innerText));
  }
  expect(steps).toMatchInlineSnapshot(`
    [
      "abc
    d",
      "abcd",
      "abcd

    ",
      "abcd
    x",
      "abcd
    x

    ",
      "abcd
    x
    y",
    ]
  `);
  await page.keys(...Array(6).fill('Control+z'));
  expect(await page.html()).toBe('ab<b>cd</b>');
});

test('paragraphs in editable content split and join', async () => {
  const page = await field('<div id=f contenteditable><p>one</p><p>two</p></div>');
  const steps = [];
  for (const keys of [
    ['End', 'Delete'],
    ['Enter'],
    ['Enter'],
    ['ArrowUp', 'x'],
    ['Backspace'],
    ['Backspace'],
    ['Control+a', 'z'],
  ]) {
    await page.keys(...keys);
    steps.push(await page.html());
  }
  expect(steps).toMatchInlineSnapshot(`
    [
      "<p>onetwo</p>",
      "<p>one</p><p>two</p>",
      "<p>one</p><p><br></p><p>two</p>",
      "<p>one</p><p>x</p><p>two</p>",
      "<p>one</p><p><br></p><p>two</p>",
      "<p>one</p><p>two</p>",
      "<p>z</p>",
    ]
  `);
});

test('Enter on an empty item leaves the list', async () => {
  const page = await field('<div id=f contenteditable><ul><li>a</li></ul></div>');
  await page.keys('End', 'Enter', 'Enter', 'b');
  expect(await page.html()).toBe('<ul><li>a</li></ul><div>b</div>');
});

test('an input scrolls to its caret, and words end at dots', async () => {
  const page = await field('<input id=f size=4 value="a long way to example.org">');
  await page.keys('End', 'Control+Backspace');
  expect(await page.marked()).toBe('a long way to example.[]');
  const overflow = () => [
    $('#f').scrollLeft > 0,
    $('#f').scrollWidth > $('#f').clientWidth,
    getSelection().rangeCount,
  ];
  expect(await page.run(overflow)).toEqual([true, true, 1]);
});
