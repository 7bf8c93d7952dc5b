// HTML, pictures and the primary selection, between the app and other programs.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, pngOf, scratch } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import {
  eventually,
  openWindow,
  startDesktop,
  startPeer,
  startProgram,
} from '../support/windows.ts';

const PICTURE = pngOf([1, 2, 3], [4, 5, 6]);

async function startWithXclip(context: TestContext) {
  requireTools(context, ['xclip']);
  const desktop = await startDesktop(context);
  const flags = (type: string, selection: string) => ['-selection', selection, '-target', type];
  return {
    ...desktop,
    held: (type: string, selection = 'clipboard') =>
      spawnSync('xclip', [...flags(type, selection), '-out'], {
        env: { ...process.env, ...desktop.env },
      }).stdout,
    offer: (type: string, content: string | Buffer, selection = 'clipboard') =>
      startProgram('xclip', [...flags(type, selection), '-quiet'], desktop.env).child.stdin.end(
        content,
      ),
  };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('HTML and pictures go to the clipboard and come from it', async (context) => {
    const { env, find, xdotool, held, offer } = await startWithXclip(context);
    const { run } = await openWindow(env, {
      engine,
      html: '<p>A <a href="b.html">link</a></p>',
      files: { 'a.png': PICTURE },
      script: `onpaste = async ({ clipboardData: data }) => log.push([data.types, data.getData('text/html'),
        data.files[0] && (await createImageBitmap(data.files[0])).width])`,
    });
    await (await find()).activate();
    await xdotool('key', 'ctrl+a', 'ctrl+c');
    await eventually(() => `${held('text/html')}`).toBe(
      '<p>A <a href="http://app.localhost/b.html">link</a></p>',
    );
    expect(`${held('UTF8_STRING')}`).toBe('A link');
    await run(
      `navigator.clipboard.write([new ClipboardItem({ 'image/png': fetch('a.png').then((it) => it.blob()) })])`,
    );
    expect([...PNG.sync.read(held('image/png')).data]).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
    await run(`navigator.clipboard.write([new ClipboardItem({ 'text/plain': 'é', 'text/html': '<img>',
      'image/png': fetch('a.png').then((it) => it.blob()), 'web a/b': 'own' })])`);
    expect([held('image/png'), `${held('UTF8_STRING')}`, `${held('text/html')}`]).toEqual([
      PICTURE,
      'é',
      '<img>',
    ]);
    expect(await run('navigator.clipboard.read().then(([item]) => item.types.length)')).toBe(4);

    const types = () => run('navigator.clipboard.read().then((items) => items[0]?.types)');
    offer('text/html', '<b>é</b>');
    await eventually(types).not.toContain('image/png');
    expect(await types()).toContain('text/html');
    await xdotool('key', 'ctrl+v');
    await eventually(() => run('log.at(-1)?.[1]')).toBe('<b>é</b>');
    offer('image/png', PICTURE);
    await eventually(types).toEqual(['image/png']);
    await xdotool('key', 'ctrl+v');
    await eventually(() => run('log.at(-1)')).toEqual([['Files'], '', 2]);
  });

  test('what is selected is the primary selection, which the middle button pastes', async (context) => {
    const { env, find, xdotool, held, offer } = await startWithXclip(context);
    const html = '<input value="word" style="width: 300px"><br><input type=password value=secret>';
    const { run } = await openWindow(env, { engine, html });
    const window = await find();
    await window.activate();
    await window.pointAt(15, 10);
    await xdotool('click', '--repeat', 2, '--delay', 20, 1);
    await eventually(() => `${held('UTF8_STRING', 'primary')}`).toBe('word');
    await xdotool('key', 'Tab', 'ctrl+a');
    await eventually(() => run('document.activeElement.type')).toBe('password');
    expect(`${held('UTF8_STRING', 'primary')}`).toBe('word');
    offer('UTF8_STRING', 's', 'primary');
    await eventually(() => `${held('UTF8_STRING', 'primary')}`).toBe('s');
    await window.pointAt(250, 10);
    await xdotool('click', 2);
    await eventually(() => run('document.querySelector("input").value')).toBe('words');
  });

  test('HTML, text and a large picture can be dragged in from another program', async (context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const folder = scratch({
      html: Buffer.from('\ufeff<i>é</i>', 'utf16le'),
      text: 'é',
      png: randomBytes(2e6),
    });
    const { run } = await openWindow(env, {
      engine,
      html: '<textarea style="width: 300px; height: 200px"></textarea>',
      script: `ondragover = ({ dataTransfer }) => (globalThis.over = [dataTransfer.types, dataTransfer.getData('text')]);
        ondrop = ({ dataTransfer: data }) => (globalThis.dropped = [data.getData('text/html'), data.files[0].size]);`,
    });
    const offers = [
      `text/html=${folder}/html`,
      `UTF8_STRING=${folder}/text`,
      `image/png=${folder}/png`,
      'other=/',
    ];
    await startPeer(context, 'drag_source', env, offers);
    const [source, window] = [await find('Source'), await find()];
    await eventually(() => window.property('XdndProxy')).toContain('window id');
    await source.pointAt(20, 20);
    await xdotool('mousedown', 1);
    let turn = 0;
    await eventually(async () => {
      await source.pointAt(60 + (turn++ % 2) * 20, 60);
      await window.pointAt(100, 50);
      await sleep(300);
      return run('globalThis.over');
    }).toEqual([['text/plain', 'text/html', 'Files'], '']);
    await xdotool('mouseup', 1);
    await eventually(() => run('globalThis.dropped')).toEqual(['<i>é</i>', 2e6]);
    expect(await run('document.querySelector("textarea").value')).toBe('é');
  });

  test('an element takes the whole screen, until Escape or the desktop says otherwise', async (context) => {
    const { env, find, xdotool, pixel, tool } = await startDesktop(context);
    const script = `__rvst.menu.setApplication([{ role: 'editMenu' }]);
      onfullscreenchange = () => log.push(document.fullscreenElement?.tagName ?? null)`;
    const { run } = await openWindow(env, {
      engine,
      script,
      html: '<p style="background: red"></p>',
    });
    const window = await find();
    await window.activate();
    const ways = [
      () => xdotool('key', 'Escape'),
      () => tool('wmctrl', '-i', '-r', window.id, '-b', 'remove,fullscreen'),
    ];
    // Each way follows the other.
    for (const leave of [...ways, ...ways]) {
      expect(
        await run(`document.querySelector('p').requestFullscreen().then(() => innerWidth)`),
      ).toBe(1280);
      await eventually(() => [pixel(1, 1), pixel(1278, 898)]).toEqual(Array(2).fill([255, 0, 0]));
      await leave();
      await eventually(() => run('[innerWidth, innerHeight, log.slice(-2)]')).toEqual([
        400,
        273,
        ['P', null],
      ]);
    }
  });
});
