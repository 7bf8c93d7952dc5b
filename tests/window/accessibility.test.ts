// A real AT-SPI client reads and operates the window, on a private D-Bus.
import { existsSync } from 'node:fs';
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES, output } from '../support/command.ts';
import { leaveOut, requireTools } from '../support/display.ts';
import {
  eventually,
  openWindow,
  startBus,
  startDesktop,
  startPeer,
  startProgram,
} from '../support/windows.ts';

const LAUNCHERS = ['/usr/libexec/at-spi-bus-launcher', '/usr/lib/at-spi-bus-launcher'];

const PAGE = {
  html: `<h1>Counter</h1>
    <button style="position: fixed; left: 200px; top: 10px; width: 80px; height: 30px">Add</button>
    <div aria-live="polite">Count: 0</div>
    <label>Name <input value="Zoë" aria-describedby="hint"></label><span id="hint" hidden>In full</span>
    <input type="password" aria-label="Secret" value="abc">
    <input type="range" aria-label="Volume" min="1" max="9" value="3">
    <label><input type="checkbox"> Agree</label>
    <p aria-hidden="true">Decoration</p>`,
  script: `let count = 0;
    document.querySelector('button').onclick = () => (document.querySelector('div').firstChild.data = 'Count: ' + ++count);
    oninput = ({ target }) => log.push(target.value);`,
};

async function startAccessibleDesktop(context: TestContext) {
  requireTools(context, ['gdbus']);
  const launcher = LAUNCHERS.find(existsSync) ?? leaveOut(context, 'at-spi2-core');
  const desktop = await startDesktop(context);
  const env = { ...desktop.env, ...(await startBus(context)), GSETTINGS_BACKEND: 'memory' };
  startProgram(launcher, ['--launch-immediately'], env);
  const gdbus = (...args: string[]) => output('gdbus', args, { env });
  await gdbus('wait', '--session', '--timeout', '30', 'org.a11y.Bus');
  const setListening = (listens: boolean) =>
    gdbus(
      ...'call --session --dest org.a11y.Bus --object-path /org/a11y/bus'.split(' '),
      ...['--method', 'org.freedesktop.DBus.Properties.Set'],
      ...['org.a11y.Status', 'IsEnabled', `<${listens}>`],
    );
  return { ...desktop, env, setListening, reader: await startPeer(context, 'reader', env) };
}

describe.for(ENGINES)('on %s', (engine) => {
  test('a reader finds the menus, hears their focus and chooses from them', async (context) => {
    const { env, find, reader, setListening, xdotool } = await startAccessibleDesktop(context);
    await setListening(true);
    const script = `__rvst.menu.setApplication([{ label: '&File', submenu: [
      { label: 'New', click: () => log.push('new') }, { label: 'Wrap', checked: true }] }])`;
    const { run } = await openWindow(env, { engine, html: PAGE.html, script });
    await (await find()).activate();
    await eventually(async () => (await reader('outline')).slice?.(0, 4)).toEqual([
      ...['frame: Sample', 'menu bar: ', 'menu item: File', 'document web: Sample'],
    ]);
    expect((await reader('describe', 'push button', 'Add')).box).toEqual([200, 37, 80, 30]);
    await xdotool('key', 'F10', 'Down');
    await eventually(() => reader('heard')).toContainEqual(['focus', 'Wrap']);
    expect((await reader('describe', 'check menu item', 'Wrap')).states).toContain('checked');
    await reader('press', 'menu item', 'New');
    await eventually(() => run('log')).toEqual(['new']);
  });

  test('a reader finds controls by name, operates them and hears the results', async (context) => {
    const { env, find, reader, setListening } = await startAccessibleDesktop(context);
    await setListening(true);
    const { run } = await openWindow(env, { engine, ...PAGE });
    await (await find()).activate();
    await eventually(() => reader('outline')).toEqual([
      'frame: Sample',
      'document web: Sample',
      'heading: Counter',
      'push button: Add',
      'label: Count: 0',
      'label: Name',
      'entry: Name',
      'password text: Secret',
      'slider: Volume',
      'check box: Agree',
      'label: Agree',
    ]);
    const seen = (role: string, name: string) => eventually(() => reader('describe', role, name));
    await seen('push button', 'Add').toMatchObject({ box: [200, 10, 80, 30] });
    await seen('password text', 'Secret').toMatchObject({ text: '•••' });

    await reader('heard');
    await reader('press', 'push button', 'Add');
    await eventually(() => reader('outline')).toContain('label: Count: 1');
    const heard: string[][] = [];
    const hear = async () => (heard.push(...(await reader('heard'))), heard.toSorted());
    // Nothing else is sent again.
    await eventually(hear).toEqual([
      ['announcement', 'Count: 1'],
      ['focus', 'Add'],
      ['object:property-change:accessible-name', null],
    ]);

    await reader('focus', 'entry', 'Name');
    await seen('entry', 'Name').toMatchObject({
      text: 'Zoë',
      description: 'In full',
      states: expect.arrayContaining(['focused', 'editable']),
    });
    await reader('set_text', 'entry', 'Name', '😀 Ada');
    await seen('entry', 'Name').toMatchObject({ text: '😀 Ada', caret: 5 });
    await reader('set_caret', 'entry', 'Name', 2);
    await eventually(() => run('document.activeElement.selectionStart')).toBe(3);
    await reader('set_value', 'slider', 'Volume', 7);
    await seen('slider', 'Volume').toMatchObject({ range: [1, 7, 9] });
    await reader('press', 'check box', 'Agree');
    await seen('check box', 'Agree').toMatchObject({ states: expect.arrayContaining(['checked']) });
    expect(await run('log')).toEqual(['😀 Ada', '7', 'on']);

    await run('document.querySelector("label").remove(), document.body.append("Added")');
    await eventually(() => reader('outline')).toContain('label: Added');
    expect(await reader('outline')).not.toContain('entry: Name');
  });

  test('a reader follows the text and the caret of editable content', async (context) => {
    const { env, reader, setListening } = await startAccessibleDesktop(context);
    const html = '<div contenteditable aria-label=Notes><p>one <b>two</b></p><p>three</p></div>';
    const { run } = await openWindow(env, { engine, html });
    await setListening(true);
    await run('getSelection().collapse(document.querySelector("b").firstChild, 1)');
    const seen = () => eventually(() => reader('describe', 'entry', 'Notes'));
    await eventually(() => reader('outline')).toContain('entry: Notes');
    await seen().toMatchObject({ text: 'one two\nthree', caret: 5 });
    await reader('set_caret', 'entry', 'Notes', 10);
    await seen().toMatchObject({ caret: 10 });
    expect(await run('getSelection().focusNode.data + getSelection().focusOffset')).toBe('three2');
  });

  test('the tree is there only while a reader listens', async (context) => {
    const { env, reader, setListening } = await startAccessibleDesktop(context);
    const page = await openWindow(env, { engine, ...PAGE });
    expect(await reader('outline')).toEqual([]);
    await setListening(true);
    await eventually(() => reader('outline')).toContain('label: Count: 0');
    await setListening(false);
    await eventually(() => reader('outline')).toEqual([]);
    await page.send({ cmd: 'click', text: 'Add' });
    await setListening(true);
    await eventually(() => reader('outline')).toContain('label: Count: 1');
  });
});
