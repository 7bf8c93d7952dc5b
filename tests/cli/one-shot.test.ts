// The commands that look once and print.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  COUNTER,
  ENGINES,
  execute,
  NOTES,
  output,
  readPicture,
  RVST,
  rvst,
  scratch,
} from '../support/command.ts';

const print = (...args: string[]) => output(RVST, args);

test('--version and --help', async () => {
  expect(await print('--version')).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(await print('--help')).toMatch(/create[^]*snapshot[^]*test launch/);
});

test('doctor reports on each thing that it checks', async () => {
  const report = await output(RVST, ['doctor'], {
    env: { DISPLAY: '', WAYLAND_DISPLAY: '', DBUS_SESSION_BUS_ADDRESS: '' },
  });
  expect(report).toMatch(/Node[^]*ok +Binary[^]*note +Display[^]*headless[^]*GPU[^]*Fonts/);
});

test('the tree of the default template', async () => {
  expect(await print('ascii', COUNTER)).toMatchInlineSnapshot(`
    "main
      heading "Hello from RVST" [level=1]
      paragraph
        "This is"
        "ordinary Svelte"
        "and CSS in a native window."
      status "Count"
        "0"
      button "Reset"
      button "Add one"
      paragraph
        "Edit"
        code "src/App.svelte"
        "to make it yours."
    "
  `);
});

test('a snapshot has every field, and is the same on every run, engine and spelling', async () => {
  const [first, ...rest] = await Promise.all([
    print('snapshot', NOTES),
    print('--snapshot', NOTES),
    ...['quickjs', 'sandbox'].map((engine) => print('snapshot', '--engine', engine, NOTES)),
  ]);
  for (const other of rest) expect(other).toBe(first);
  const scene = JSON.parse(first);
  expect(scene).toMatchObject({
    focused_id: null,
    node_count: scene.nodes.length,
    viewport_w: 1024,
    viewport_h: 768,
    diagnostics: [],
  });
  const save = scene.nodes.find((node: any) => node.semantic_id === '#save');
  expect(save).toMatchObject({
    node_type: 'element',
    tag: 'button',
    text: 'Save',
    parent: scene.root_children[0],
    attributes: { id: 'save' },
    styles: { display: 'inline-block' },
    layout: { x: 16 },
    scroll_x: 0,
    scroll_y: 0,
    focused: false,
    has_handlers: true,
    role: 'button',
    name: 'Save',
    source: expect.stringMatching(/App\.svelte:36:3$/),
  });
  expect(new Set(scene.nodes.map((node: any) => node.semantic_id)).size).toBe(scene.node_count);
  expect(scene.nodes.find((node: any) => node.tag === 'main').has_handlers).toBe(false);
});

test('a11y is an array of entries', async () => {
  const entries = JSON.parse(await print('--a11y', NOTES));
  expect(entries[0].role).toBe('main');
  expect(entries).toContainEqual({
    id: expect.any(Number),
    role: 'textbox',
    name: 'New note',
    value: '',
    focused: false,
    focusable: true,
    children: [],
  });
});

test.for([
  ['tree:css', /ul \{ .*overflow-y: auto/],
  ['tree:layout', /h1 \(992×24 at 16,8\)/],
  ['tree:full', /button#save role=button "Save" \(.*on:click/],
  ['structure', /┌─+┐[^]*Note 1/],
  ['render', /[#%@]/],
  ['overlay', /My notes/],
  ['validate', /The tree and the pixels agree/],
] as const)('ascii in mode %s', async ([mode, expected]) => {
  const text = await print('ascii', '--mode', mode, NOTES);
  expect(text).toMatch(expected);
  expect(await print(`--ascii=${mode}`, NOTES)).toBe(text);
  if (!mode.startsWith('tree'))
    expect(
      text
        .split('\n')
        .slice(0, 50)
        .map((line) => line.length),
    ).toEqual(Array(50).fill(160));
});

test('a filter keeps matches and their ancestors, and implies ascii', async () => {
  expect(await print('--filter', 'role:button+text:note 30', NOTES)).toBe(
    'main\n  list "Notes"\n    listitem\n      button "Remove Note 30"\n',
  );
  expect(await print('--filter', 'has:handler+id:fail', NOTES)).toBe('main\n  button "Fail"\n');
  expect((await rvst(['--filter', 'has:wings', NOTES])).stderr).toContain(
    'has:wings is not a filter',
  );
});

test('wide characters keep the boxes aligned', async () => {
  const cwd = scratch({
    'app.js': `document.body.innerHTML = '<div style="padding: 40px">日本語</div>'`,
  });
  const row = (await output(RVST, ['--ascii=structure', 'app.js'], { cwd }))
    .split('\n')
    .find((line) => line.includes('日本語'))!;
  expect([row.length + 3, row.at(-1)]).toEqual([160, '│']);
});

test('a screenshot follows --size, --scale and --color-scheme', async () => {
  const file = path.join(scratch(), 'new folder/dark.png');
  expect(
    await print(
      'screenshot',
      COUNTER,
      '--out',
      file,
      '--size',
      '600x500',
      '--scale',
      '2',
      '--color-scheme',
      'dark',
    ),
  ).toBe(`${file}\n`);
  const { width, height, at } = readPicture(file);
  expect([width, height, at(1, 1)]).toEqual([1200, 1000, [18, 20, 26]]);
});

test('analyze sets the status by --fail-on, and has colour only when asked', async () => {
  const cwd = scratch({ 'app.js': `document.body.innerHTML = '<button>Idle</button>'` });
  const status = async (...args: string[]) =>
    (await rvst(['analyze', ...args, 'app.js'], { cwd })).status;
  expect([
    await status(),
    await status('--fail-on', 'warning'),
    await status('--fail-on', 'error'),
  ]).toEqual([0, 1, 0]);
  expect(
    JSON.parse(await output(RVST, ['analyze', 'diagnostics', '--json', 'app.js'], { cwd })),
  ).toMatchObject([{ severity: 'warning', text: 'Idle' }]);
  expect(await output(RVST, ['analyze', 'heatmap', 'app.js'], { cwd })).not.toContain('\x1b');
  expect(
    await output(RVST, ['analyze', 'heatmap', 'app.js'], {
      cwd,
      env: { FORCE_COLOR: '1', NO_COLOR: '' },
    }),
  ).toContain('\x1b[48;2;');
});

test.for(['light', 'dark'])('the default template is clean in the %s theme', async (scheme) => {
  expect(
    (await rvst(['analyze', 'all', COUNTER, '--fail-on', 'warning', '--color-scheme', scheme]))
      .status,
  ).toBe(0);
});

test('a reader that leaves early causes no error', async () => {
  const { status, stdout, stderr } = await execute('bash', [
    '-o',
    'pipefail',
    '-c',
    '"$0" snapshot "$1" | head -1',
    RVST,
    NOTES,
  ]);
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '{\n', stderr: '' });
});

describe.for(ENGINES)('on %s', (engine) => {
  const text = (files: Record<string, string>, ...args: string[]) =>
    output(RVST, ['ascii', '--engine', engine, ...args], { cwd: scratch(files) });

  test('the virtual clock starts at a fixed date and runs for --settle', async () => {
    const files = {
      'app.js': `setTimeout(() => document.body.append(new Date().toISOString(), ' ', Math.random()), 1500)`,
    };
    expect(await text(files, 'app.js')).toBe('\n');
    expect(await text(files, 'app.js', '--settle', '2000')).toMatch(/2026-01-01T00:00:01\.500Z/);
    expect(await text(files, 'app.js', '--settle', '2000')).toBe(
      await text(files, 'app.js', '--settle', '2000'),
    );
  });

  test('rvst_mount comes before the default export, and is awaited', async () => {
    const code = `export default (to) => to.append('default');
      export async function rvst_mount(to) { await new Promise((go) => setTimeout(go, 3000)); to.append((await import('./more.js')).word); }`;
    expect(
      await text({
        'dist/app.js': code,
        'dist/more.js': 'export const word = await Promise.resolve("mounted");',
      }),
    ).toBe('"mounted"\n');
  });

  test('the sheet is the one named, else the namesake, else the only one', async () => {
    const sheet = (word: string) => `body::after { content: '${word}' }`;
    const script = `document.body.append(getComputedStyle(document.body, '::after').content.slice(1, -1))`;
    const files = { 'app.js': script, 'app.css': sheet('namesake'), 'other.css': sheet('other') };
    expect(await text(files, 'app.js')).toBe('"namesake"\n');
    expect(await text(files, 'app.js', 'other.css')).toBe('"other"\n');
    expect(await text({ 'app.js': script, 'only.css': sheet('only') }, 'app.js')).toBe('"only"\n');
  });

  test("a page runs its scripts in a browser's order", async () => {
    const say = (word: string) => `document.querySelector('p').append('${word}');`;
    const page = `<!doctype html><script type=module src=/a.js></script><script defer src=b.js></script><p></p><script>${say('1')}</script><script type=module>${say('4')}</script>`;
    expect(
      await text({ 'site/index.html': page, 'site/a.js': say('2'), 'site/b.js': say('3') }, 'site'),
    ).toBe('paragraph\n  "1"\n  "2"\n  "3"\n  "4"\n');
  });
});
