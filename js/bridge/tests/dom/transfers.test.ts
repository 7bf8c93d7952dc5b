// Copying, dragging, the full screen and gestures, with no window.
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  async function open(html: string, script = '') {
    const files = { 'a b.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>' };
    const page = await openPage({
      engine,
      html,
      files,
      script: `globalThis.log = []; ${script}`,
      args: ['--clock', 'virtual'],
    });
    onTestFinished(() => page.close());
    return page;
  }

  test("a listener's own types survive a copy and a paste", async () => {
    const page = await open(
      '',
      `oncopy = (event) => {
        event.preventDefault();
        event.clipboardData.setData('text/html', '<b>a</b>');
        event.clipboardData.setData('application/x-own', '1');
      };
      onpaste = ({ clipboardData: data }) => log.push(data.types.map((type) => type + ' ' + data.getData(type)))`,
    );
    for (const key of ['Control+c', 'Control+v']) await page.send({ cmd: 'key', key });
    expect(await page.run('log')).toEqual([['text/html <b>a</b>', 'application/x-own 1']]);
  });

  test('ClipboardItem holds what it says it can, and refuses the rest', async () => {
    const page = await open('');
    const seen = await page.run(`(async () => {
      const write = (data) => navigator.clipboard.write([new ClipboardItem(data)]).catch(({ name }) => name);
      await write({ 'text/plain': 'a', 'web a/b': new Blob([new Uint8Array([0, 200])]) });
      const refusals = [await write({ 'image/gif': 'a' }), await write({ 'image/png': 'a' })];
      const [item] = await navigator.clipboard.read();
      return [refusals, item.types, [...await (await item.getType('web a/b')).bytes()], await navigator.clipboard.readText()];
    })()`);
    expect(seen).toEqual([
      ['NotAllowedError', 'DataError'],
      ['text/plain', 'web a/b'],
      [0, 200],
      'a',
    ]);
  });

  test('a copy keeps the markup around it, and nothing that was hidden', async () => {
    const page = await open('<ul><li><b>one <s hidden>x</s>two</b></li></ul>');
    const html = await page.run(`(async () => {
      const b = document.querySelector('b');
      getSelection().setBaseAndExtent(b.firstChild, 1, b.lastChild, 2);
      document.execCommand('copy');
      return (await (await navigator.clipboard.read())[0].getType('text/html')).text();
    })()`);
    expect(html).toBe('<b>ne tw</b>');
  });

  test('a selection and a picture are dragged with their markup', async () => {
    const page = await open(
      '<p style="float: left"><em>Some words</em></p><img src="a b.svg" width=50 height=50><textarea></textarea>',
      `ondrop = ({ dataTransfer: data }) => log.push([data.getData('text/html'), data.files[0]?.name])`,
    );
    await page.run(`getSelection().selectAllChildren(document.querySelector('p'))`);
    for (const selector of ['em', 'img'])
      await page.send({ cmd: 'drag', from: { selector }, to: { selector: 'textarea' } });
    expect(await page.run('log')).toEqual([
      ['<em>Some words</em>', null],
      ['<img src="http://app.localhost/a%20b.svg" width="50" height="50">', 'a b.svg'],
    ]);
    expect(await page.run(`document.querySelector('textarea').value`)).toContain('Some words');
  });

  test('elements on the full screen form a stack', async () => {
    const page = await open(
      '<div><p></p></div>',
      'onfullscreenchange = ({ target }) => log.push(target.nodeName)',
    );
    const seen = await page.run(`(async () => {
      const [div, p] = document.querySelectorAll('div, p');
      const look = () => [document.fullscreenElement?.tagName, div.matches(':fullscreen'), p.offsetHeight];
      const seen = [await document.createElement('b').requestFullscreen().catch(({ name }) => name)];
      for (const step of [() => div.requestFullscreen(), () => p.requestFullscreen(), () => document.exitFullscreen(), () => div.remove()]) {
        await step();
        seen.push(look());
      }
      return [...seen, await document.exitFullscreen().catch(({ name }) => name)];
    })()`);
    expect(seen).toEqual([
      'TypeError',
      ['DIV', true, 0],
      ['P', true, 600],
      ['DIV', true, 0],
      [null, false, 0],
      'TypeError',
    ]);
    await page.send({ cmd: 'wait', ms: 1 });
    expect(await page.run('log')).toEqual(['DIV', 'P', 'P', '#document']);
    expect((await page.send({ cmd: 'native_calls' })).calls.map(({ args }: any) => args)).toEqual([
      [true],
      [false],
    ]);
  });

  test('a quick swipe glides on, and one that has come to rest does not', async () => {
    const page = await open('<div style="height: 9000px"></div>');
    async function glideAfter(rest: number) {
      await page.send({ cmd: 'touch', phase: 'start', x: 50, y: 500 });
      for (let y = 480; y >= 300; y -= 20) {
        await page.send({ cmd: 'wait', ms: 10 });
        await page.send({ cmd: 'touch', phase: 'move', x: 50, y });
      }
      await page.send({ cmd: 'wait', ms: rest });
      const before = await page.run('scrollY');
      await page.send({ cmd: 'touch', phase: 'end', x: 50, y: 300 });
      await page.send({ cmd: 'wait', ms: 3000 });
      return (await page.run('scrollY')) - before;
    }
    // Two pixels a millisecond, which decays over 325 ms.
    expect(await glideAfter(0)).toBeCloseTo(644, -1.5);
    expect(await glideAfter(200)).toBe(0);
  });

  test('a pinch is the wheel with Control, unless the page keeps it', async () => {
    const page = await open(
      '<div style="height: 600px"></div>',
      'onwheel = ({ ctrlKey, deltaY, clientX }) => log.push([ctrlKey, Math.round(deltaY), clientX])',
    );
    const touch = (phase: string, finger: number, x: number) =>
      page.send({ cmd: 'touch', phase, finger, x, y: 100 });
    await touch('start', 0, 100);
    await touch('start', 1, 200);
    await touch('move', 1, 300);
    await page.run(`document.body.style.touchAction = 'none'`);
    await touch('move', 1, 400);
    expect(await page.run('log')).toEqual([[true, -69, 200]]);
  });
});
