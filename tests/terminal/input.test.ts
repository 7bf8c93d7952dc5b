// Keys, the mouse and resizing, on plain elements.
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { control, KEYS, pageApp, paste, runInTerminal } from '../support/terminal.ts';

describe.for(ENGINES)('on %s', (engine) => {
  test('keys arrive with their modifiers, however their bytes are cut', async () => {
    const script = `addEventListener('keydown', (event) => {
      const held = ['ctrl', 'alt', 'shift'].filter((name) => event[name + 'Key']);
      document.body.append([...held, event.key, event.code].join('+') + ' ');
    })`;
    const terminal = runInTerminal(engine, pageApp('ready ', '', script), { columns: 200 });
    await terminal.shows('ready');
    terminal.type(
      `?${control('r')}\x1bb\x1b[1;6A\x1bOP\x1b[24~\x1b[H\x1b[13;2u\x1b[?1;2y\x1b[999~é`,
    );
    await terminal.showsOnly([
      'ready shift+?+Slash ctrl+r+KeyR alt+b+KeyB ctrl+shift+ArrowUp+ArrowUp F1+F1 F12+F12 Home+Home shift+Enter+Enter é+',
    ]);
  });

  test("input and textarea take readline's keys and pastes, under the terminal's cursor", async () => {
    const html = '<input autofocus><br><textarea rows=3></textarea>';
    const terminal = runInTerminal(engine, pageApp(html));
    await terminal.until(() => expect(terminal.modes().paste && terminal.cursor()).toEqual([0, 0]));
    terminal.type(`one two 界${control('a')}\x1bf${control('k')}${control('a')}${control('y')}`);
    await terminal.showsOnly([' two 界one']);
    expect(terminal.cursor()).toEqual([7, 0]);
    terminal.type(
      `${control('e')} x${control('w')}${control('b')}${control('u')}${control('d')}end`,
    );
    await terminal.showsOnly(['end']);
    terminal.type(`\t${paste('a\r\nb\x1b[A')}${control('p')}!`);
    await terminal.showsOnly(['end', 'a!', 'b␛[A']);
    expect(terminal.cursor()).toEqual([2, 1]);
  });

  test('Tab shows the focus, and Enter and Space press', async () => {
    const html = '<button>One</button> <button style="border: single">Two</button>';
    const script = "onclick = ({ target }) => (target.textContent += '!')";
    const terminal = runInTerminal(engine, pageApp(html, '', script));
    await terminal.shows('One');
    terminal.type('\t\r');
    await terminal.shows('One! │Two│');
    expect(terminal.styleOf('One').inverse).toBe(true);
    terminal.type('\t ');
    await terminal.shows('One! ┃Two!┃');
    expect(terminal.styleOf('One').inverse).toBe(false);
  });

  test('the mouse hovers, clicks, chooses and scrolls', async () => {
    const rows = Array.from({ length: 20 }, (_, at) => `<div>row ${at}</div>`).join('');
    const html = `界<a>link</a><select><option>tea<option>milk</select><main>${rows}</main>`;
    const css = 'a:hover { color: red } main { width: 10cell; height: 4cell; overflow: auto }';
    const script =
      "document.querySelector('a').onclick = (event) => (event.target.textContent = `link${event.detail}`)";
    const terminal = runInTerminal(engine, pageApp(html, css, script));
    await terminal.shows('row 3');
    terminal.hover('link');
    await terminal.until(() => expect(terminal.styleOf('link').color).toBe(1));
    terminal.click('link');
    await terminal.shows('link1');
    terminal.click('tea');
    await terminal.shows('milk');
    terminal.click('milk');
    await terminal.shows(/link1milk ▾\nrow 0 +▐/);
    terminal.wheelDown('row 1');
    await terminal.shows(/▾\nrow 3.*\nrow 4.*\nrow 5.*\nrow 6[ ▐]*$/);
    terminal.click('row 4');
    terminal.type(KEYS.down);
    await terminal.shows(/▾\nrow 4/);
  });

  test('a new size lays the page out again', async () => {
    const css =
      'body { box-sizing: border-box; border: classic } @media (max-width: 8ch) { b { display: none } }';
    // Node sets its own handler for the signal when stdout is first used.
    const script = engine === 'node' ? `import { stdout } from 'node:process'; stdout.columns` : '';
    const app = pageApp('a<b>b</b>', css, script);
    const terminal = runInTerminal(engine, app, { columns: 10, rows: 3 });
    await terminal.showsOnly(['+--------+', '|ab      |', '+--------+']);
    terminal.resize(6, 4);
    await terminal.showsOnly(['+----+', '|a   |', '|    |', '+----+']);
  });
});
