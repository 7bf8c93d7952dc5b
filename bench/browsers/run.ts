// `npm run bench:browsers -- [--app rows|workbench] ENGINE...`: times one Svelte app from the outside,
// in a real window. Each press on the app's left bar runs its next step, and recolours the bar.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { preview } from 'vite';
import { median } from '../measure.ts';
import { cpuTimeOf, memoryOf } from '../processes.ts';
import { startScreen } from '../screen.ts';
import { buildOnce, ENGINES } from './engines.ts';

const [STARTS, ROUNDS] = [5, 3];
const PATIENCE_MS = 60_000;
const MEAN = 'steps, geometric mean';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { app: { type: 'string', default: 'rows' } },
});
const engines = positionals.length > 0 ? positionals : ['chromium', 'rvst', 'packaged'];
if (
  !['rows', 'workbench'].includes(values.app) ||
  !engines.every((it) => Object.hasOwn(ENGINES, it))
) {
  const names = Object.keys(ENGINES).join('] [');
  console.error(`Usage: npm run bench:browsers -- [--app rows|workbench] [${names}]`);
  process.exit(2);
}

const stepsFile = path.join(import.meta.dirname, 'apps', values.app, 'steps.json');
const steps = JSON.parse(readFileSync(stepsFile, 'utf8')) as string[];
const folder = await buildOnce(values.app);
const scratch = mkdtempSync(path.join(tmpdir(), 'rvst-bench-'));
const server = await preview({
  configFile: false,
  build: { outDir: folder },
  preview: { host: '127.0.0.1' },
});
const screen = await startScreen(scratch, 1024, 768);
const env = { ...process.env, DISPLAY: screen.name, WAYLAND_DISPLAY: undefined };
// One process makes all the presses, since starting one takes longer than a quick step.
const mouse = spawn('xdotool', ['-'], { env }).stdin;
mouse.write('mousemove 40 200\n');

const nap = new Int32Array(new SharedArrayBuffer(4));

/** The time from `since` until the bar shows so many presses. */
async function awaitBar(presses: number, since: number): Promise<number> {
  while (!screen.read(40, 700, 1).equals(Buffer.of(200, 40, presses))) {
    if (performance.now() - since > PATIENCE_MS)
      throw new Error(`no picture after press ${presses}`);
    // A timer cannot wait less than a millisecond, and the server must have its turns.
    Atomics.wait(nap, 0, 0, 0.4);
    await setImmediate();
  }
  return performance.now() - since;
}

type Note = (figure: string, value: number) => void;

async function play(session: number, note: Note): Promise<void> {
  await sleep(4000);
  const before = cpuTimeOf(session);
  await sleep(2000);
  note('idle CPU, ms a second', Math.max(0, cpuTimeOf(session) - before) / 2);
  note('memory at rest, MB', memoryOf(session));
  for (let round = 0, presses = 0; round < ROUNDS; round++) {
    let peak = 0;
    for (const step of steps) {
      const since = performance.now();
      mouse.write('mousedown 1 mouseup 1\n');
      note(step, await awaitBar(++presses, since));
      await sleep(/10,000|^open/.test(step) ? 800 : 300);
      peak = Math.max(peak, memoryOf(session));
    }
    note('memory at peak, MB', peak);
  }
}

async function start([program, ...args]: string[], note: Note, plays: boolean): Promise<void> {
  const since = performance.now();
  const app = spawn(program!, args, { env, detached: true, stdio: 'ignore' });
  try {
    note('start', await awaitBar(0, since));
    if (plays) await play(app.pid!, note);
  } finally {
    if (app.pid && app.exitCode === null) process.kill(-app.pid, 'SIGKILL');
    await sleep(500);
  }
}

try {
  const built = { folder, scratch, url: server.resolvedUrls!.local[0]! };
  const runs = engines.map((name) => ({
    name,
    command: ENGINES[name]!(built),
    taken: new Map<string, number[]>(),
  }));
  // The first start fills the caches, and is not counted.
  for (let round = 0; round <= STARTS; round++) {
    for (const { command, taken } of runs) {
      const note: Note = (figure, value) => {
        if (round > 0) taken.set(figure, [...(taken.get(figure) ?? []), value]);
      };
      await start(command, note, round === STARTS);
    }
  }
  for (const { taken } of runs) {
    const product = steps.reduce((all, step) => all * median(taken.get(step)!), 1);
    taken.set(MEAN, [product ** (1 / steps.length)]);
  }
  const rows = [...runs[0]!.taken].map(([figure, first]) => {
    const cells = runs.map(({ name, taken }) => {
      const value = median(taken.get(figure)!);
      return [name, `${value.toFixed(1)} (${(value / Math.max(median(first), 0.01)).toFixed(2)}x)`];
    });
    return [figure, Object.fromEntries(cells)];
  });
  console.table(Object.fromEntries(rows));
} finally {
  mouse.end();
  await Promise.all([screen.stop(), server.close()]);
  rmSync(scratch, { recursive: true, force: true });
}
