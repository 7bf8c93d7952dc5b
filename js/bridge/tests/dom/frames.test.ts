import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const CHILD = `<!doctype html><body style="margin:0;background:#00f">
<input id=field style="width:100px;height:40px"><button id=last>Last</button><a id=link href="other.html"></a>
<script type=module>
  const tell = (data) => parent.postMessage(data, '*');
  addEventListener('message', async ({ data }) => {
    try { tell({ value: await (0, eval)(data) }); } catch (error) { tell({ value: error.name }); }
  });
  addEventListener('click', (event) => tell(['click', event.target.id, event.clientX, event.clientY]));
  addEventListener('pagehide', () => origin !== 'null' && localStorage.setItem('left', location.pathname));
</script>`;

const SCRIPT = `
  window.heard = [];
  addEventListener('message', (event) => heard.push(event.data));
  window.add = (attributes) => {
    const frame = (window.frame = document.createElement('iframe'));
    for (const name in attributes) frame.setAttribute(name, attributes[name]);
    const loaded = new Promise((resolve) => (frame.onload = () => resolve()));
    document.querySelector('main').replaceChildren(frame);
    return loaded;
  };
  window.inside = (code) => new Promise((resolve) => {
    onmessage = (event) => 'value' in event.data && resolve((window.last = event).data.value);
    frame.contentWindow.postMessage(code, '*');
  });`;

describe.for(ENGINES)('on %s', (engine) => {
  const opened = openPage({
    engine,
    html: '<main></main><button id=after>After</button>',
    css: `body { height: 2000px }
      iframe { display: block; margin: 0 20px; border: 5px solid; padding: 5px; width: 200px; height: 100px }`,
    script: SCRIPT,
    files: { 'child.html': CHILD, 'other.html': CHILD.replace('#00f', '#0f0') },
  });
  const run = async (code: string) => (await opened).run(code);
  const send = async (command: object) => (await opened).send(command);
  const inside = (code: string) => run(`inside(${JSON.stringify(code)})`);
  afterAll(async () => (await opened).close());

  /** The colour of a pixel, read by the page from a screenshot. */
  async function colorAt(x: number, y: number) {
    const file = path.join((await opened).folder, 'shot.png');
    await send({ cmd: 'wait', ms: 50 });
    await send({ cmd: 'screenshot', path: file });
    const read = async ([bytes, x, y]: any) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d')!;
      context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), -x, -y);
      return context.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
    };
    return (await opened).run(read, [[...readFileSync(file)], x, y]);
  }

  test('an empty frame has a document at once, whose changes are shown and measured', async () => {
    const found = await run(`(() => {
      add({ name: 'blank' });
      const inner = frame.contentDocument;
      inner.write('<style>body { margin: 0 } @media (width = 200px) { p { height: 50vh } }</style>');
      inner.close();
      const p = inner.body.appendChild(document.createElement('p'));
      p.style.cssText = 'margin: 0; background: red';
      return [p.offsetHeight, p.offsetParent.localName, getComputedStyle(p).width, length,
        inner.defaultView === frames[0], blank === frame.contentWindow];
    })()`);
    expect(found).toEqual([50, 'body', '200px', 1, true, true]);
    expect(await colorAt(100, 30)).toBe('255,0,0');
    await run(`void (frame.contentDocument.querySelector('p').style.background = 'lime')`);
    expect(await colorAt(100, 30)).toBe('0,255,0');
  });

  test('srcdoc is shown, and runs no script', async () => {
    const markup = `<body style="background:red" onload="parent.postMessage(1)">
      <script>parent.postMessage(2); document.body.style.background = 'blue'</script><div style="height:300px">`;
    await run(`add({ srcdoc: ${JSON.stringify(markup)} })`);
    expect(await colorAt(100, 30)).toBe('255,0,0');
    expect(await colorAt(100, 130)).toBe('255,255,255');
    expect(await run('[heard, frame.contentDocument.documentElement.scrollHeight]')).toEqual([
      [],
      316,
    ]);
  });

  test("the app's page runs in a realm of its own, at the frame's size", async () => {
    await run(`add({ src: 'child.html' })`);
    expect(
      await inside('[innerWidth, innerHeight, typeof add, typeof __rvst, parent === top]'),
    ).toEqual([200, 100, 'undefined', 'object', true]);
    expect(
      await run(
        '[last.source === frame.contentWindow, last.origin === origin, frame.contentDocument.URL]',
      ),
    ).toEqual([true, true, 'http://app.localhost/child.html']);
    await run(`void (frame.style.width = '300px')`);
    expect(await colorAt(320, 100)).toBe('0,0,255');
    expect((await send({ cmd: 'windows' })).windows).toHaveLength(1);
  });

  test('it gets the mouse and the keys, and gives back Tab and the wheel', async () => {
    await send({ cmd: 'click', x: 50, y: 30 });
    await send({ cmd: 'key', key: 'h' });
    expect(await inside('field.value')).toBe('h');
    expect(await run('heard.find(Array.isArray)')).toEqual(['click', 'field', 20, 20]);
    for (let count = 0; count < 3; count++) await send({ cmd: 'key', key: 'Tab' });
    await send({ cmd: 'wait', ms: 50 });
    expect(await run('document.activeElement.id')).toBe('after');
    await send({ cmd: 'scroll', x: 50, y: 90, delta: 40 });
    await send({ cmd: 'wait', ms: 500 });
    expect(await run('[scrollY, scrollTo(0, 0)][0]')).toBe(40);
  });

  test('it follows its links, and hears pagehide when it is removed', async () => {
    await run(
      `new Promise((done) => { frame.onload = () => done(); void inside('link.click()') })`,
    );
    expect(await colorAt(200, 100)).toBe('0,255,0');
    const heard = `new Promise((done) => ((onstorage = (event) => done(event.newValue)), frame.remove()))`;
    expect(await run(heard)).toBe('/other.html');
    expect(await colorAt(200, 100)).toBe('255,255,255');
  });

  test('sandbox takes away the native API, Node, storage, and script unless it is allowed', async () => {
    await run(`add({ src: 'child.html', sandbox: 'allow-scripts' })`);
    expect(await inside('[typeof __rvst, origin, open("other.html")]')).toEqual([
      'undefined',
      'null',
      null,
    ]);
    expect(await run('last.origin')).toBe('null');
    expect(await inside('localStorage')).toBe('SecurityError');
    expect(await inside(`import('node:fs').then(() => 'loaded', () => 'refused')`)).toBe('refused');
    const inWorker = `try { __rvst.fs.exists('.'); postMessage('read') } catch (error) { postMessage(error.message) }`;
    const asked = `new Promise((done) => (new Worker(URL.createObjectURL(new Blob([${JSON.stringify(inWorker)}]))).onmessage = (event) => done(event.data)))`;
    expect(await inside(asked)).toMatch(/sandboxed frame/);

    await run(`add({ src: 'child.html', sandbox: '' })`);
    await run('heard.length = 0');
    await send({ cmd: 'click', x: 50, y: 30 });
    expect(await colorAt(200, 100)).toBe('0,0,255');
    expect(await run('[heard, frame.contentDocument]')).toEqual([[], null]);
  });

  test("another site's page gives way to a notice", async () => {
    await run(`add({ src: 'https://example.invalid/' })`);
    expect(await colorAt(32, 12)).toBe('238,238,238');
    expect((await opened).stderr()).toMatch(/other sites are not supported/);
  });
});
