import { expect, test } from 'vitest';
import { scene } from './scene.ts';

/** Runs in the page. `load` fills the editor and selects from `[` to `]`, and `dump` marks them again. */
function prepare() {
  const host = $('#f');
  const take = (mark: string) => {
    const walker = document.createTreeWalker(host, 4);
    for (let node: any; (node = walker.nextNode());) {
      const at = node.data.indexOf(mark);
      if (at >= 0) return (node.deleteData(at, 1), [node, at]);
    }
  };
  globalThis.load = (markup: string) => {
    host.innerHTML = markup;
    getSelection().setBaseAndExtent(...take('['), ...take(']'));
  };
  globalThis.dump = () => {
    const copy = host.cloneNode(true);
    const twin = (node: any): any =>
      node === host
        ? copy
        : twin(node.parentNode).childNodes[[...node.parentNode.childNodes].indexOf(node)];
    const { startContainer, startOffset, endContainer, endOffset } = getSelection().getRangeAt(0);
    const marks = [
      [twin(endContainer), endOffset, ']'],
      [twin(startContainer), startOffset, '['],
    ];
    for (const [node, offset, mark] of marks) {
      if (node.nodeType === 3) node.insertData(offset, mark);
      else node.insertBefore(new Text(mark), node.childNodes[offset] ?? null);
    }
    return copy.innerHTML.replaceAll('&nbsp;', '_').replaceAll(' contenteditable="false"', ' no');
  };
}

async function editor(around = '') {
  const page = await scene(`<div id=f contenteditable></div>${around}`);
  await page.run(prepare);
  const load = (markup: string) =>
    page.run((it) => load(it), markup.replaceAll(' no>', ' contenteditable=false>'));
  return { ...page, load, dump: () => page.run(() => dump()) };
}

const TABLE = (a: string, b: string, c = 'c', d = 'd') =>
  `<table><tbody><tr><td>${a}</td><td>${b}</td></tr><tr><td>${c}</td><td>${d}</td></tr></tbody></table>`;

test('keys edit around islands, pictures, lists and tables', async () => {
  const page = await editor();
  for (const [start, keys, end] of [
    ['<p>a<span no>@x</span>[]b</p>', 'Backspace', '<p>a[]b</p>'],
    ['<p>a[]<span no>@x</span></p>', 'ArrowRight b c', '<p>a<span no>@x</span>bc[]</p>'],
    ['<p>a[]<img>b</p>', 'Delete', '<p>a[]b</p>'],
    ['<p>a</p><hr><p>[]b</p>', 'Backspace', '<p>a</p><p>[]b</p>'],
    ['<p>a[]</p><div no>x</div><p>b</p>', 'ArrowRight', '<p>a</p><div no>x</div><p>[]b</p>'],
    ['<p><br></p><h1>[]b</h1>', 'Backspace', '<h1>[]b</h1>'],
    ['<h1>a[]</h1>', 'Enter b', '<h1>a</h1><div>b[]</div>'],
    ['<p><b>a[]</b></p>', 'Enter b', '<p><b>a</b></p><p><b>b[]</b></p>'],
    ['<p>a[] b</p>', 'Enter', '<p>a</p><p>[]_b</p>'],
    ['<p>a <b>[b]</b></p>', 'Backspace c', '<p>a <b>c[]</b></p>'],
    ['<p><a href="x">a[]</a></p>', 'b', '<p><a href="x">a</a>b[]</p>'],
    ['<ul><li>[]a</li><li>b</li></ul>', 'Backspace', '<div>[]a</div><ul><li>b</li></ul>'],
    ['<ul><li>a</li><li>[]b</li></ul>', 'Backspace', '<ul><li>a[]b</li></ul>'],
    [TABLE('a', '[]b'), 'Backspace', TABLE('a', '[]b')],
    [TABLE('a[a', 'b', 'c]c'), 'Delete', TABLE('a[]', '<br>')],
    [TABLE('a', '[]b'), 'ArrowDown', TABLE('a', 'b', 'c', '[]d')],
    [
      '<p>ab[]c</p><p><br></p><p>def</p>',
      'ArrowDown ArrowDown',
      '<p>abc</p><p><br></p><p>de[]f</p>',
    ],
    ['a[]', 'Control+b b Control+b c', 'a<b>b</b>c[]'],
    ['e\u0301[]', 'Backspace', 'e[]'],
  ]) {
    await page.load(start);
    await page.keys(...keys.split(' '));
    expect.soft(await page.dump(), `${keys} in ${start}`).toBe(end);
  }
});

test('commands format, and each is undone and redone', async () => {
  const page = await editor();
  for (const [start, name, value, end] of [
    ['a[b]c', 'bold', '', 'a<b>[b]</b>c'],
    ['<strong>a[b]c</strong>', 'bold', '', '<strong>a</strong>[b]<strong>c</strong>'],
    ['<p>a[b</p><p>c]d</p>', 'italic', '', '<p>a<i>[b</i></p><p><i>c]</i>d</p>'],
    ['<u>a</u>[b]', 'underline', '', '<u>a[b]</u>'],
    ['<sub>[a]</sub>', 'superscript', '', '<sup>[a]</sup>'],
    ['[a]', 'foreColor', 'red', '<font color="#ff0000">[a]</font>'],
    ['[a]', 'fontSize', '5', '<font size="5">[a]</font>'],
    ['[a]', 'hiliteColor', '#ff0', '<span style="background-color: rgb(255, 255, 0);">[a]</span>'],
    ['a[b]', 'createLink', '/x', 'a<a href="/x">[b]</a>'],
    ['<a href="/x">a[]b</a>', 'unlink', '', 'a[]b'],
    ['<b><i>a[b]</i></b>', 'removeFormat', '', '<b><i>a</i></b>[b]'],
    ['<p>a[]<br>b</p>', 'formatBlock', '<h2>', '<h2>a[]</h2><p>b</p>'],
    ['<p>a[]</p>', 'justifyCenter', '', '<p style="text-align: center;">a[]</p>'],
    ['<p>[a</p><p>b]</p>', 'insertOrderedList', '', '<ol><li>[a</li><li>b]</li></ol>'],
    [
      '<ol><li>a</li><li>b[]</li></ol>',
      'insertUnorderedList',
      '',
      '<ol><li>a</li></ol><ul><li>b[]</li></ul>',
    ],
    ['<ul><li>a</li><li>b[]</li></ul>', 'indent', '', '<ul><li>a</li><ul><li>b[]</li></ul></ul>'],
    ['<blockquote>a[]</blockquote>b', 'outdent', '', 'a[]<br>b'],
    ['<p>a[]b</p>', 'insertHorizontalRule', '', '<p>a</p><hr><p>[]b</p>'],
    ['<p>a[]b</p>', 'insertHTML', '<p>1</p><p>2</p>', '<p>a1</p><p>2[]b</p>'],
    ['<p>a[]b</p>', 'insertText', '1\n2\n\n3', '<p>a1</p><p>2</p><p><br></p><p>3[]b</p>'],
  ]) {
    await page.load(start);
    const play = ([name, value]: string[]) =>
      [name, 'undo', 'redo'].map((each) => document.execCommand(each, false, value) && dump());
    expect.soft(await page.run(play, [name, value]), name).toEqual([end, start, end]);
  }
});

test('the queries describe the selection, and a toolbar button may hold the focus', async () => {
  const page = await editor('<button></button>');
  await page.load('<ol><li><h2><i>[a</i>b]</h2></li></ol>');
  await page.click('button');
  const ask = () =>
    ['bold', 'italic', 'insertOrderedList', 'formatBlock', 'paste'].map((name) =>
      ['Enabled', 'State', 'Indeterm', 'Value']
        .map((it) => document[`queryCommand${it}`](name))
        .join(),
    );
  expect(await page.run(ask)).toEqual([
    'true,true,false,true',
    'true,false,true,false',
    'true,true,false,true',
    'true,false,false,h2',
    'false,false,false,',
  ]);
});

test('beforeinput names its target, and can be prevented', async () => {
  const page = await editor();
  await page.load('<p>one two</p><p>[]three</p>');
  await page.run(() =>
    $('#f').addEventListener('beforeinput', (event) => {
      const [{ startContainer: from, startOffset, endContainer: to, endOffset }] =
        event.getTargetRanges();
      log.push(`${event.inputType} ${from.data} ${startOffset} ${to.data} ${endOffset}`);
      event.preventDefault();
    }),
  );
  await page.keys('Backspace', 'Control+Delete', 'Control+i', 'Enter');
  expect(await page.log()).toEqual([
    'deleteContentBackward one two 7 three 0',
    'deleteWordForward three 0 three 5',
    'formatItalic three 0 three 0',
    'insertParagraph three 0 three 0',
  ]);
  expect(await page.dump()).toBe('<p>one two</p><p>[]three</p>');
});

test('Selection.modify moves by each unit', async () => {
  const page = await editor();
  for (const [how, end] of [
    ['move forward character', '<p>Go on. Stop th[]ere now</p><p>End</p>'],
    ['extend backward word', '<p>Go on. Stop [t]here now</p><p>End</p>'],
    ['move backward sentenceboundary', '<p>Go on. []Stop there now</p><p>End</p>'],
    ['extend right lineboundary', '<p>Go on. Stop t[here now]</p><p>End</p>'],
    ['move forward line', '<p>Go on. Stop there now</p><p>End[]</p>'],
    ['extend backward documentboundary', '<p>[Go on. Stop t]here now</p><p>End</p>'],
  ]) {
    await page.load('<p>Go on. Stop t[]here now</p><p>End</p>');
    await page.run((words) => getSelection().modify(...words), how.split(' '));
    expect.soft(await page.dump(), how).toBe(end);
  }
});

test('the arrow keys follow the screen through mixed directions', async () => {
  const page = await editor();
  await page.load('<p>a[]b אבג c</p>');
  const offsets = [];
  for (const key of [...Array(7).fill('ArrowRight'), ...Array(4).fill('ArrowLeft')]) {
    await page.keys(key);
    offsets.push(await page.run(() => getSelection().focusOffset));
  }
  expect(offsets).toEqual([2, 3, 5, 4, 3, 7, 8, 7, 6, 4, 5]);
});

test('pasted markup keeps its formats and nothing that runs', async () => {
  const page = await editor();
  await page.load('<p>a[]</p>');
  await page.run(() => {
    customElements.define(
      'x-y',
      class extends HTMLElement {
        constructor() {
          super();
          log.push('made');
        }
      },
    );
    const html = `<style>p { color: red }</style><b onclick="log.push(1)" id=z>b</b><script>log.push(2)</script><a href=" java\nscript:log.push(3)">c</a><x-y>d</x-y><iframe></iframe><svg><script>4</script></svg>`;
    const item = { 'text/html': new Blob([html], { type: 'text/html' }) };
    return navigator.clipboard.write([new ClipboardItem(item)]);
  });
  await page.keys('Control+v');
  expect(await page.dump()).toBe('<p>a<b>b</b><a>c</a>d[]</p>');
  expect(await page.log()).toEqual([]);
  await page.keys('Shift+Home', 'Control+c', 'End', 'Control+Shift+V');
  expect(await page.dump()).toBe('<p>a<b>b</b><a>c</a>dabcd[]</p>');
});

test('a composition outlives the nodes that it began in', async () => {
  const page = await editor();
  await page.load('<p>ni []x</p>');
  await page.run(() =>
    $('#f').addEventListener('input', () => {
      const [text, offset] = [$('#f').textContent, getSelection().focusOffset];
      $('#f').innerHTML = `<p><span>${text}</span></p>`;
      getSelection().collapse($('#f span').firstChild, offset);
    }),
  );
  for (const text of ['n', 'ni', 'ni h']) await page.act({ cmd: 'compose', text });
  await page.act({ cmd: 'compose', text: '你好', commit: true });
  expect(await page.dump()).toBe('<p><span>ni 你好[]x</span></p>');
});

test('a selection is moved by dragging it, as one step', async () => {
  const page = await editor();
  await page.load('<b>[one]</b> two');
  await page.drag({ x: 12, y: 10 }, { x: 300, y: 10 });
  expect(await page.dump()).toBe('_two<b>one[]</b>');
  await page.keys('Control+z');
  expect(await page.dump()).toBe('<b>[one]</b> two');
});

test('design mode makes the body editable', async () => {
  const page = await scene('<p>a</p>');
  await page.run(() => (document.designMode = 'on'));
  await page.keys('End', 'b', 'Enter', 'c');
  await page.run(() => (document.designMode = 'off'));
  await page.keys('d');
  expect(await page.run(() => document.body.innerHTML)).toBe('<p>ab</p><p>c</p>');
});
