// `npm run bench`: the time of each pass, in milliseconds. Arguments choose scenes by name.
import { compile } from '@tailwindcss/node';
import { parseArgs } from 'node:util';
import { buildApp } from '../scripts/shell.ts';
import { MARKUP_SCENES } from './markup-scenes.ts';
import { type App, median, open, timeFrames } from './measure.ts';

const { values, positionals } = parseArgs({
  options: { engine: { type: 'string', default: 'node' }, built: { type: 'boolean' } },
  allowPositionals: true,
});

const DASHBOARD = 'templates/dashboard';
const SHADCN = 'templates/shadcn';
const SCENES = 'bench/app';
/** A row of the list has three elements with text in each. */
const NODES_PER_ROW = 7;

/** Real utilities and variants, as many as make about 170 kB. */
async function tailwindSheet(): Promise<string> {
  const hues = 'slate zinc red orange amber lime green teal sky blue indigo violet pink rose'.split(
    ' ',
  );
  const colors = hues.flatMap((hue) => [100, 300, 500, 700, 900].map((shade) => `${hue}-${shade}`));
  const sizes = [0, 1, 2, 3, 4, 6, 8, 12, 16];
  const utilities = [
    ...['bg', 'text', 'border'].flatMap((name) => colors.map((color) => `${name}-${color}`)),
    ...'p px py m mt w h gap top'
      .split(' ')
      .flatMap((name) => sizes.map((size) => `${name}-${size}`)),
  ];
  const variants = [
    '',
    'hover:',
    'dark:',
    'md:',
    'focus-visible:',
    'data-[state=open]:',
    'group-hover:',
  ];
  const { build } = await compile(`@import 'tailwindcss';`, {
    base: process.cwd(),
    onDependency() {},
  });
  return build(variants.flatMap((variant) => utilities.map((utility) => variant + utility)));
}

async function tickAmong(app: App, nodes: number) {
  await app.run(`scenes.showRows(${Math.round(nodes / NODES_PER_ROW)})`);
  return timeFrames(app, () => app.run('scenes.tick()'));
}

async function createRows(app: App, count: number) {
  const times: number[] = [];
  const frames = await timeFrames(
    app,
    async () => {
      await app.run('scenes.showRows(0)');
      await app.frame();
      times.push((await app.run(`scenes.showRows(${count}), document.body.offsetHeight`))._exec_ms);
    },
    3,
  );
  return { ...frames, 'with script': Math.round(median(times)) };
}

/** A scene that is plain markup, with the script for each frame. That can read `round` and `first`. */
function markupScene(markup: string, script: string) {
  return async (app: App) => {
    await app.run(`document.body.innerHTML = ${JSON.stringify(markup)}`);
    const times: number[] = [];
    const frames = await timeFrames(app, async (round) => {
      const step = `((round, first) => { ${script} })(${round}, document.body.firstChild)`;
      times.push((await app.run(step))._exec_ms);
    });
    return { ...frames, 'with script': Number(median(times).toFixed(1)) };
  };
}

const scenes: Record<string, [app: string, measure: (app: App) => Promise<object>]> = {
  hover: [
    DASHBOARD,
    (app) =>
      timeFrames(app, (round) => app.send({ cmd: 'hover', x: 90, y: 110 + (round % 2) * 40 })),
  ],
  'counter tick': [
    DASHBOARD,
    (app) =>
      timeFrames(app, (round) =>
        app.run(`document.querySelector('article p').firstChild.data = ${round}`),
      ),
  ],
  'key press': [
    DASHBOARD,
    async (app) => {
      await app.send({ cmd: 'click', role: 'link', name: 'Settings' });
      await app.send({ cmd: 'click', role: 'textbox' });
      return timeFrames(app, (round) =>
        app.send({ cmd: 'key', key: round % 2 ? 'Backspace' : 'a' }),
      );
    },
  ],
  resize: [
    DASHBOARD,
    (app) =>
      timeFrames(app, (round) => app.send({ cmd: 'resize', width: 1004 + round, height: 768 })),
  ],
  'scroll 10,000 rows': [
    SCENES,
    async (app) => {
      await app.run('scenes.showRows(10000)');
      return timeFrames(app, () => app.send({ cmd: 'scroll', x: 400, y: 400, delta: 53 }));
    },
  ],
  'animate 500 boxes': [
    SCENES,
    async (app) => {
      await app.run('scenes.showBoxes(500)');
      return timeFrames(app, () => app.send({ cmd: 'wait', ms: 17 }));
    },
  ],
  'one text in 1,000 nodes': [SCENES, (app) => tickAmong(app, 1000)],
  'one text in 100,000 nodes': [SCENES, (app) => tickAmong(app, 100_000)],
  'create 1,000 rows': [SCENES, (app) => createRows(app, 1000)],
  'create 10,000 rows': [SCENES, (app) => createRows(app, 10_000)],
  'create 100,000 rows': [SCENES, (app) => createRows(app, 100_000)],
  'load a Tailwind sheet': [
    SCENES,
    async (app) => {
      const sheet = await tailwindSheet();
      await app.run(`globalThis.sheet = ${JSON.stringify(sheet)}`);
      const load = (round: number) =>
        app.run(`(globalThis.owner ??= document.head.appendChild(document.createElement('style')))
          .textContent = sheet + '.n${round}{top:0}'`);
      return { ...(await timeFrames(app, load, 11)), kB: Math.round(sheet.length / 1000) };
    },
  ],
  'switch the theme': [
    SHADCN,
    (app) => timeFrames(app, () => app.run(`document.documentElement.classList.toggle('dark')`)),
  ],
  ...Object.fromEntries(
    Object.entries(MARKUP_SCENES).map(([name, { markup, script }]) => [
      name,
      [SCENES, markupScene(markup, script)],
    ]),
  ),
};

const chosen = Object.entries(scenes).filter(
  ([name]) => positionals.length === 0 || positionals.some((word) => name.includes(word)),
);
if (!values.built)
  for (const root of new Set(chosen.map(([, [root]]) => root))) await buildApp(root);

const table: Record<string, object> = {};
for (const [name, [root, measure]] of chosen) {
  const app = open(`${root}/dist`, values.engine);
  table[name] = await measure(app).finally(app.close);
}
console.table(table);
