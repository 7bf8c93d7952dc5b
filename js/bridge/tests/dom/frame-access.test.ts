import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const CHILD = `<!doctype html><body style="margin:0"><p id=p style="margin:0;height:40px">in</p>
<script>
  const owner = frameElement?.id;
  window.double = (list, more) => list.map((each) => each * 2).concat(more());
  window.fail = () => { throw new RangeError('no'); };
  window.reach = () => { try { return [owner, parent.secret, typeof parent.document]; } catch (error) { return error.name; } };
  addEventListener('message', () => parent.postMessage(reach(), '*'));
  parent.began?.(document.querySelector('p').textContent);
</script>`;

const SCRIPT = `
  window.secret = 42;
  window.began = (text) => (window.told = text);
  window.add = (attributes) => new Promise((resolve) => {
    window.frame = Object.assign(document.createElement('iframe'), { id: 'holder', ...attributes });
    frame.onload = () => resolve();
    document.body.replaceChildren(frame);
  });`;

declare const add: (attributes: object) => Promise<void>;
declare const frame: any;

const RUNS = [...ENGINES.map((engine) => [engine, 'real']), ['quickjs', 'virtual']];

describe.for(RUNS)('on %s with the %s clock', ([engine, clock]) => {
  const files = { 'child.html': CHILD, 'data.xml': '<a><b/></a>', 'note.txt': '<b>' };
  const page = openPage({ engine, script: SCRIPT, files, args: ['--clock', clock] });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test("a page and its frame use each other's documents and functions", async () => {
    const found = await run(async () => {
      await add({ src: 'child.html' });
      const { contentWindow: inner, contentDocument: doc } = frame;
      const p = doc.getElementById('p');
      let thrown;
      try {
        inner.fail();
      } catch (error: any) {
        thrown = [error.message, error instanceof inner.RangeError];
      }
      return [
        [
          (window as any).told,
          p.offsetHeight,
          p === doc.body.firstChild,
          doc.defaultView === inner,
        ],
        [p instanceof inner.HTMLElement, p instanceof HTMLElement, 'double' in inner],
        [...inner.double([1, 2], () => NaN)].map(String),
        [...inner.reach()],
        thrown,
      ];
    });
    expect(found).toEqual([
      ['in', 40, true, true],
      [true, false, true],
      ['2', '4', 'NaN'],
      ['holder', 42, 'object'],
      ['no', true],
    ]);
  });

  test('events and nodes cross, and a node that has moved is still the same object', async () => {
    const found = await run(() => {
      const doc = frame.contentDocument;
      const heard: unknown[] = [];
      const made = Object.assign(document.createElement('div'), { innerHTML: '<b>x</b>' });
      const bold = made.firstChild!;
      made.addEventListener('ping', (event: any) => {
        heard.push(event.detail, event.target === bold);
        event.preventDefault();
      });
      doc.body.append(made);
      made.style.height = '7px';
      const init = { detail: 1, bubbles: true, cancelable: true };
      heard.push(bold.dispatchEvent(new CustomEvent('ping', init)));
      const inFrame = [doc.body.lastChild === made, made.ownerDocument === doc, made.offsetHeight];
      const p = doc.getElementById('p');
      const copy = document.importNode(p, true);
      document.body.appendChild(p);
      const here = [document.body.lastChild === p, p.offsetHeight, doc.getElementById('p')];
      return [heard, inFrame, here, copy.textContent];
    });
    expect(found).toEqual([[1, true, false], [true, true, 7], [true, 40, null], 'in']);
  });

  test("the page's observers and getComputedStyle take the frame's nodes", async () => {
    const found = await run(async () => {
      await add({ src: 'child.html' });
      const p = frame.contentDocument.querySelector('p');
      let observer!: ResizeObserver;
      const height = await new Promise((resolve) => {
        observer = new ResizeObserver(([entry]) => resolve(entry.contentRect.height));
        observer.observe(p);
      });
      const display = getComputedStyle(p).display;
      frame.remove();
      observer.disconnect();
      return [height, display];
    });
    expect(found).toEqual([40, 'block']);
  });

  test("a link in a frame's markup loads in the frame, and one that is shown nowhere does nothing", async () => {
    const found = await run(async () => {
      const markup = '<a href=child.html></a>';
      new DOMParser().parseFromString(markup, 'text/html').links[0].click();
      await add({ srcdoc: markup });
      await new Promise(
        (resolve) => ((frame.onload = resolve), frame.contentDocument.links[0].click()),
      );
      return [location.pathname, frame.contentWindow.location.pathname];
    });
    expect(found).toEqual(['/', '/child.html']);
  });

  test('focus() in a frame brings the focus there, and its ring goes when the focus does', async () => {
    const found = await run(async () => {
      await add({ src: 'child.html' });
      const inner = frame.contentWindow;
      const p = Object.assign(inner.document.querySelector('p'), { tabIndex: 0 });
      const after = (type: string, work: () => void) =>
        new Promise((resolve) => (inner.addEventListener(type, () => setTimeout(resolve)), work()));
      await after('focus', () => p.focus());
      const seen = [document.activeElement === frame, p.matches(':focus')];
      await after('blur', () => frame.blur());
      return [...seen, p.matches(':focus'), inner.document.activeElement === p];
    });
    expect(found).toEqual([true, true, false, true]);
  });

  test('a sandbox lies between them, even with allow-same-origin', async () => {
    const found = await run(async () => {
      await add({ src: 'child.html', sandbox: 'allow-scripts allow-same-origin' });
      const answer = new Promise((resolve) => (onmessage = (event) => resolve(event.data)));
      frame.contentWindow.postMessage('', '*');
      return [frame.contentDocument, typeof frame.contentWindow.double, await answer];
    });
    expect(found).toEqual([null, 'undefined', [null, null, 'undefined']]);
  });

  test('XML and text are shown as documents', async () => {
    const found = await run(async () => {
      await add({ src: 'data.xml' });
      const xml = frame.contentDocument.documentElement.outerHTML;
      await add({ src: 'note.txt' });
      return [xml, frame.contentDocument.contentType, frame.contentDocument.body.textContent];
    });
    expect(found).toEqual(['<a><b/></a>', 'text/plain', '<b>']);
  });

  test('media queries in a frame of markup follow its size', async () => {
    const found = await run(async () => {
      await add({ srcdoc: '', width: 100 });
      const list = frame.contentWindow.matchMedia('(width > 150px)');
      const before = list.matches;
      const changed = new Promise(
        (resolve) => (list.onchange = (event: any) => resolve(event.matches)),
      );
      frame.width = 200;
      return [before, await changed];
    });
    expect(found).toEqual([false, true]);
  });

  test('a form is sent in its own encoding, with its directions', async () => {
    const found = await run(async () => {
      await add({ name: 'sink' });
      document.body.insertAdjacentHTML(
        'beforeend',
        '<form action=child.html target=sink accept-charset=shift_jis>' +
          '<textarea name=t dirname=d>あ\né</textarea><input type=hidden name=_charset_></form>',
      );
      await new Promise((resolve) => ((frame.onload = resolve), document.forms[0].submit()));
      return frame.contentWindow.location.search;
    });
    expect(found).toBe('?t=%82%A0%0D%0A%26%23233%3B&d=ltr&_charset_=Shift_JIS');
  });
});
