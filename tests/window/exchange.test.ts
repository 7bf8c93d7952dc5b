// What passes between the app and other programs: the clipboard, links, dropped files and dialogs.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { ENGINES, scratch } from '../support/command.ts';
import { requireTools } from '../support/display.ts';
import {
  eventually,
  openWindow,
  startDesktop,
  startPeer,
  startProgram,
} from '../support/windows.ts';

/** Longer than a close request waits for an app that is stuck. */
const PAST_CLOSE_GRACE_MS = 3500;

describe.for(ENGINES)('on %s', (engine) => {
  test("the editing keys and navigator.clipboard share the system's clipboard", async (context) => {
    requireTools(context, ['xclip']);
    const { env, find, xdotool, tool } = await startDesktop(context);
    const { run } = await openWindow(env, { engine, html: '<input>' });
    const held = () => tool('xclip', '-selection', 'clipboard', '-out');
    await run('navigator.clipboard.writeText("aus der App ✓")');
    await eventually(held).toBe('aus der App ✓');
    startProgram('xclip', ['-selection', 'clipboard', '-quiet'], env).child.stdin.end('von außen');
    await eventually(() => run('navigator.clipboard.readText()')).toBe('von außen');
    await run('document.querySelector("input").focus()');
    await (await find()).activate();
    await xdotool('key', 'ctrl+v', 'exclam', 'ctrl+a', 'ctrl+x');
    await eventually(held).toBe('von außen!');
  });

  test('web links reach the opener as one argument, and other schemes do not', async (context) => {
    const { env } = await startDesktop(context);
    const tools = scratch({ 'xdg-open': '#!/bin/sh\necho "$# $1" >> "$0.log"\n' });
    chmodSync(`${tools}/xdg-open`, 0o755);
    const page = await openWindow(env, { engine, env: { PATH: `${tools}:${process.env.PATH}` } });
    const links = ["https://example.test/$(id);'a", 'mailto:a@example.test'];
    await page.run((all) => all.forEach((link: string) => open(link)), ['file:///tmp', ...links]);
    const opened = () => readFileSync(`${tools}/xdg-open.log`, 'utf8').trim().split('\n').sort();
    await eventually(opened).toEqual(links.map((link) => `1 ${link}`));
    await eventually(page.stderr).toContain('not file:///tmp');
  });

  test('files dragged from another program arrive at the element under the pointer', async (context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const folder = scratch({ 'a ü.txt': 'first', 'b.json': '[]' });
    const { run } = await openWindow(env, {
      engine,
      html: '<p id=upper></p><p id=lower></p>',
      css: 'p { margin: 0; height: 150px }',
      script: `ondragenter = ({ target, dataTransfer }) => log.push([target.id, ...dataTransfer.types]);
        ondragover = (event) => event.preventDefault();
        ondrop = async ({ target, clientX, clientY, dataTransfer }) => {
          const read = async (file) => [file.name, file.type, file.path, await file.text()];
          const files = await Promise.all([...dataTransfer.files].map(read));
          globalThis.dropped = [target.id, clientX, clientY, ...files];
        };`,
    });
    await startPeer(context, 'drag_source', env, [`${folder}/a ü.txt`, `${folder}/b.json`]);
    const [source, window] = [await find('Source'), await find()];
    await source.pointAt(20, 20);
    await xdotool('mousedown', 1);
    let turn = 0;
    const wander = (y: number) => async () => {
      await source.pointAt(60 + (turn++ % 2) * 20, 60);
      await window.pointAt(100, y);
      await sleep(200);
      return run('log.at(-1)');
    };
    await eventually(wander(50)).toEqual(['upper', 'Files']);
    await window.pointAt(120, 200);
    await eventually(() => run('log.at(-1)')).toEqual(['lower', 'Files']);
    await xdotool('mouseup', 1);
    await eventually(() => run('globalThis.dropped')).toEqual([
      ...['lower', 120, 200],
      ['a ü.txt', 'text/plain', `${folder}/a ü.txt`, 'first'],
      ['b.json', 'application/json', `${folder}/b.json`, '[]'],
    ]);
  });

  test("the system's dialogs open, save and confirm", async (context) => {
    requireTools(context, ['zenity']);
    const { env, find, xdotool } = await startDesktop(context);
    const folder = scratch({ 'chosen.txt': 'content' });
    const page = await openWindow(env, {
      engine,
      manifest: { window: { title: 'Question' } },
      html: '<input type=file>',
      script: `document.title = 'Sample';
        onchange = async ({ target }) => log.push(await target.files[0].text());
        addEventListener('closerequest', (event) => confirm('Leave?') || event.preventDefault());`,
    });
    const window = await find();
    const dialogs = () =>
      spawnSync('xdotool', ['search', '--onlyvisible', '--class', 'zenity'], {
        env: { ...process.env, ...env },
        encoding: 'utf8',
      }).stdout.trim();
    async function answer(key: string, text = '') {
      await eventually(dialogs).not.toBe('');
      await xdotool('windowactivate', '--sync', dialogs());
      // A dialog that is still starting drops keys.
      const press = async () => {
        if (!dialogs()) return '';
        if (text) await xdotool('key', 'ctrl+l', 'ctrl+a', 'sleep', 0.3, 'type', text);
        await xdotool('sleep', 0.5, 'key', key, 'sleep', 1);
        return dialogs();
      };
      await eventually(press).toBe('');
    }
    const logged = () => eventually(() => page.run('log.shift()'));

    await page.send({ cmd: 'click', selector: 'input' });
    await answer('Return', `${folder}/chosen.txt`);
    await logged().toBe('content');
    const options = JSON.stringify({ startIn: folder, name: `${folder}/new.txt` });
    await page.run(`void __rvst.dialog.save(${options}).then((path) => log.push(path))`);
    await answer('Return');
    await logged().toBe(`${folder}/new.txt`);

    await window.close();
    await eventually(dialogs).not.toBe('');
    await sleep(PAST_CLOSE_GRACE_MS);
    await answer('Escape');
    expect([await page.run('"still open"'), page.events]).toEqual(['still open', []]);
    await window.close();
    await answer('Return');
    expect(await page.exited).toBe(0);
  });
});
