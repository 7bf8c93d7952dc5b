import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const SCRIPT = `
  window.add = (attributes) => new Promise((resolve) => {
    const frame = Object.assign(document.createElement('iframe'), attributes);
    frame.onload = () => resolve(frame);
    document.querySelector('main').replaceChildren(frame);
  });`;
declare const add: (attributes: object) => Promise<any>;

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({
    engine,
    html: '<input id=outer><main></main>',
    script: SCRIPT,
    files: { 'own.html': '<!doctype html><p id=a title=b>text</p>' },
  });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test("script moves the focus in a frame's markup", async () => {
    const found = await run(async () => {
      const frame = await add({ srcdoc: '<input id=a><input id=b><input id=c hidden>' });
      const inner = frame.contentDocument;
      const heard: string[] = [];
      for (const type of ['focusin', 'focusout'])
        frame.contentWindow.addEventListener(type, (it: any) => heard.push(type + it.target.id));
      for (const id of 'abc') inner.getElementById(id).focus();
      const during = [inner.activeElement.id, document.activeElement === frame];
      document.getElementById('outer')!.focus();
      return [during, heard, inner.activeElement.localName];
    });
    const heard = ['focusina', 'focusouta', 'focusinb', 'focusoutb'];
    expect(found).toEqual([['b', true], heard, 'body']);
  });

  test("a frame's markup has sheets, a selection and scrolling of its own", async () => {
    const found = await run(async () => {
      const srcdoc = '<style>p{height:900px}</style><p>one<b hidden>not</b> two</p>';
      const { contentDocument: inner, contentWindow: view } = await add({ srcdoc });
      const [paragraph, [sheet]] = [inner.querySelector('p'), inner.styleSheets];
      sheet.insertRule('p{width:70px}');
      const size = [paragraph.offsetWidth, paragraph.offsetHeight];
      view.scrollTo(0, 40);
      view.scrollBy(0, 5);
      const selection = view.getSelection();
      selection.setBaseAndExtent(paragraph.firstChild, 3, paragraph.firstChild, 1);
      const selected = [`${selection}`, selection.direction, selection === inner.getSelection()];
      return [size, view.scrollY, selected, `${getSelection()}`, paragraph.innerText];
    });
    expect(found).toEqual([[70, 900], 45, ['ne', 'backward', true], '', 'one two']);
  });

  test('a file is read in its encoding, in which its links write their queries', async () => {
    const found = await run(async () => {
      const read = async (type: string, ...parts: BlobPart[]) => {
        const src = URL.createObjectURL(new Blob(parts, { type }));
        const inner = (await add({ src })).contentDocument;
        const link = inner.createElement('a');
        link.href = 'https://example.com/あ?あ&한#あ';
        return [inner.characterSet, inner.body.textContent, link.href];
      };
      const letter = Uint8Array.of(0x82, 0xa0);
      return [
        await read('text/html', '<meta charset=sjis>', letter),
        await read('text/html;charset=shift_jis', '<meta charset=latin1>', letter),
        await read('text/html', '\ufeff<meta charset=sjis>あ'),
      ];
    });
    const legacy = 'https://example.com/%E3%81%82?%82%A0&%26%2354620%3B#%E3%81%82';
    expect(found).toEqual([
      ['Shift_JIS', 'あ', legacy],
      ['Shift_JIS', 'あ', legacy],
      ['UTF-8', 'あ', new URL('https://example.com/あ?あ&한#あ').href],
    ]);
  });

  test("nodes are compared with those of a frame's page", async () => {
    const found = await run(async () => {
      const theirs = (await add({ src: 'own.html' })).contentDocument.querySelector('p');
      const ours = Object.assign(document.createElement('p'), { title: 'b', id: 'a' });
      const before = ours.isEqualNode(theirs);
      ours.append('text');
      return [before, ours.isEqualNode(theirs), theirs.isEqualNode(ours)];
    });
    expect(found).toEqual([false, true, true]);
  });
});
