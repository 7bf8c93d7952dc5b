// What CSS becomes in cells.
import { describe, expect, test } from 'vitest';
import { ENGINES, launch, pngOf, rvst } from '../support/command.ts';
import { pageApp, runInTerminal, sceneApp } from '../support/terminal.ts';

async function frameOf(html: string, css = '', size = '30x12'): Promise<string[]> {
  const { stdout, stderr } = await rvst(['run', '--terminal', '--size', size, pageApp(html, css)]);
  expect(stderr).toBe('');
  return stdout.trimEnd().split('\n');
}

describe.for(ENGINES)('minified scoped styles on %s', (engine) => {
  const STYLED = "lib.run(lib.Styled, { css: 'p { font-weight: bold }' })";

  test('in a terminal', async () => {
    const terminal = runInTerminal(engine, sceneApp(STYLED));
    await terminal.showsOnly([
      ' ┏━━━━━━━━┓',
      ' ┃        ┃',
      ' ┃  in    ┃',
      ' ┃        ┃',
      ' ┗━━━━━━━━┛',
      'blue bright indexed exact dim terminal',
    ]);
    const colors = ['┏', 'blue', 'bright', 'indexed', 'exact', 'dim'].map(
      (text) => terminal.styleOf(text).color,
    );
    expect(colors).toEqual([6, 4, 9, 208, '#e0a030', null]);
    expect(terminal.styleOf('dim')).toMatchObject({ dim: true, bold: true, background: null });
  });

  test("in a window, which ignores the terminal's values", async () => {
    const page = launch(['--headless', '--engine', engine, sceneApp(STYLED)]);
    const values = await page.run(() => {
      const of = (selector: string, pseudo?: string) =>
        getComputedStyle(document.querySelector(selector)!, pseudo);
      const { width, marginLeft, paddingTop, borderTopStyle } = of('.box');
      return [
        width,
        marginLeft,
        paddingTop,
        borderTopStyle,
        of('.bright').color,
        of('.dim').opacity,
        of('.medium', '::after').content,
      ];
    });
    await page.close();
    expect(values).toEqual(['40px', '3px', '0px', 'solid', 'rgb(18, 52, 86)', '0.9', '"screen"']);
  });
});

test.for([
  [{ COLORTERM: '' }, [4, 208, 179]],
  [{ COLORTERM: '', TERM: 'xterm' }, [4, 3, 3]],
  [{ NO_COLOR: '1' }, [null, null, null]],
] as const)('colours are reduced under %o', async ([env, colors]) => {
  const terminal = runInTerminal('node', sceneApp('lib.run(lib.Styled)'), { env });
  await terminal.shows('terminal');
  expect(['blue', 'indexed', 'exact'].map((text) => terminal.styleOf(text).color)).toEqual(colors);
  expect(terminal.styleOf('dim').dim).toBe(true);
});

test.for([
  [{ background: 'ffff/ffff/f0f0' }, 'light'],
  [{ background: '10/10/18' }, 'dark'],
  [{}, 'dark'],
  [{ env: { COLORFGBG: '0;15' } }, 'light'],
] as const)('prefers-color-scheme in a terminal with %o', async ([options, scheme]) => {
  const css = ['light', 'dark'].map(
    (it) => `@media (prefers-color-scheme: ${it}) { p::after { content: '${it}' } }`,
  );
  await runInTerminal('node', pageApp('<p></p>', css.join('')), options).shows(scheme);
});

test('a page that sets only one of its colours stays legible', async () => {
  const html = '<div style="background: #fafafa">paper</div><div style="color: #222">ink</div>';
  const terminal = runInTerminal('node', pageApp(html), { background: '00/00/00' });
  await terminal.until(() => expect(terminal.styleOf('ink').color).toBe(null));
  expect(terminal.styleOf('paper')).toMatchObject({ color: '#000000', background: '#fafafa' });
});

test('each kind of border', async () => {
  const kinds = [
    'single',
    'double',
    'rounded',
    'heavy',
    'classic',
    '1px solid; border-radius: 4px',
  ];
  const html = kinds.map((kind) => `<div style="border: ${kind}">x</div>`).join('');
  expect(await frameOf(html, 'body { display: flex; align-items: start }')).toEqual([
    '┌─┐╔═╗╭─╮┏━┓+-+╭─╮',
    '│x│║x║│x│┃x┃|x|│x│',
    '└─┘╚═╝╰─╯┗━┛+-+╰─╯',
  ]);
});

test('a cell is a column or a row, by the way that its length runs', async () => {
  const html = `
    <div style="display: grid; grid-template: 2cell 1cell / 3cell 1fr; gap: 1cell"><i>a</i><i>b</i><i>c</i></div>
    <div style="display: flex; flex-direction: column"><i style="flex: 0 0 2cell">d</i></div>
    <div style="display: flex"><i style="flex: 0 0 2cell">e</i>f</div>
    <div style="transform: translate(2cell, 1cell)">g</div>`;
  expect(await frameOf(html)).toEqual(['a   b', '', '', 'c', 'd', '', 'e f', '', '  g']);
});

test('pixels become whole cells, and a small bordered box keeps room for its text', async () => {
  const html = `<h2 style="margin: 0; font-size: 40px; line-height: 1.5">Big</h2>
    <button style="height: 32px; padding: 6px 14px; border: 1px solid">Go</button>
    <span style="position: absolute; width: 1px; height: 1px; overflow: hidden">unseen</span>`;
  expect(await frameOf(html)).toEqual(['Big', '┌──────┐', '│  Go  │', '└──────┘']);
});

test('tables, lists and controls', async () => {
  const html = `<table><tr><td>a<td>bb<tr><td>c<td>d</table><ul><li>one</ul><hr>
    <input type=radio checked> <input type=checkbox> <select><option>opt</select>
    <details><summary>more</summary>x</details>`;
  const css = 'table { border-collapse: collapse } td { border: single } ul { margin: 0 }';
  expect(await frameOf(html, css, '16x12')).toEqual([
    '┌─┬──┐',
    '│a│bb│',
    '├─┼──┤',
    '│c│d │',
    '└─┴──┘',
    '• one',
    '────────────────',
    '(•) [ ] opt ▾',
    '▸ more',
  ]);
});

test('what is on top covers and clips, and leaves no half of a wide character', async () => {
  const html = `<div>界界界界</div><div style="width: 3cell; overflow: clip; white-space: pre">界界</div>
    <b style="position: absolute; top: 0; left: 3cell; background: canvas">xy</b>`;
  expect(await frameOf(html)).toEqual(['界 xy 界', '界']);
});

test('a picture is drawn in half blocks, and one that is missing by its text', async () => {
  const source = `data:image/png;base64,${pngOf([16, 160, 200]).toString('base64')}`;
  const html = `<img src="${source}" style="width: 5cell; height: 2cell; display: block">
    <img alt="logo" style="width: 6cell; height: 1cell">`;
  const terminal = runInTerminal('node', pageApp(html));
  await terminal.showsOnly(['', '', 'logo']);
  await terminal.until(() => expect(terminal.styleOf(' ').background).toBe('#10a0c8'));
});

test('keyframes move by whole cells', async () => {
  const css =
    '@keyframes go { to { margin-left: 8cell } } p { margin: 0; animation: go 2s linear }';
  expect(await frameOf('<p>x</p>', css)).toEqual(['    x']);
});
