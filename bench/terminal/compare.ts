// `npm run bench:terminal`: a list of 1,000 rows on RVST and on Ink, timed through a pseudo-terminal.
import { setTimeout as sleep } from 'node:timers/promises';
import { spawn } from '@lydell/node-pty';
import { build } from 'rolldown';
import { buildApp, run, RVST } from '../../scripts/shell.ts';
import { median } from '../measure.ts';
import { ROWS, signOf } from './list.ts';

const STARTS = 5;
const KEYS = 10;
const APP = 'bench/terminal/app';
const INK = 'artifacts/terminal/ink.js';
const PACKAGED = 'artifacts/terminal/list';
/** Ink draws only its last frame where it finds `CI`, so nothing else is inherited. */
const env = { PATH: process.env.PATH, HOME: process.env.HOME, NODE_ENV: 'production' };

async function measureOnce([program, ...args]: string[]) {
  let [output, heard] = ['', () => {}];
  async function until(sign: string, since: number): Promise<number> {
    while (!output.includes(sign)) await new Promise<void>((resolve) => (heard = resolve));
    const time = performance.now() - since;
    await sleep(100);
    return time;
  }

  const spawned = performance.now();
  const size = { cols: 80, rows: ROWS.length + 10 };
  const child = spawn(program!, args, { name: 'xterm-256color', ...size, env });
  const watch = child.onExit(() => {
    throw new Error(`${program} ended early:\n${output}`);
  });
  child.onData((data) => {
    // Every terminal answers this question.
    if (data.includes('\x1b[c')) child.write('\x1b[?62c');
    output += data;
    heard();
  });
  const start = await until(signOf(0), spawned);
  const updates: { time: number; bytes: number }[] = [];
  for (let key = 1; key <= KEYS; key++) {
    output = '';
    const pressed = performance.now();
    child.write('j');
    updates.push({ time: await until(signOf(key), pressed), bytes: Buffer.byteLength(output) });
  }
  watch.dispose();
  child.kill();
  return { start, updates };
}

async function measure(command: string[]) {
  const runs = [];
  for (let round = 0; round < STARTS; round++) runs.push(await measureOnce(command));
  const updates = runs.flatMap((each) => each.updates);
  return {
    'start, ms': Math.round(median(runs.map((each) => each.start))),
    'update, ms': Number(median(updates.map((each) => each.time)).toFixed(1)),
    'update, bytes': median(updates.map((each) => each.bytes)),
  };
}

await buildApp(APP);
// Bundled, as the Svelte app is, so that neither is timed finding its modules.
await build({
  input: 'bench/terminal/ink.ts',
  platform: 'node',
  external: ['react-devtools-core'],
  transform: { define: { 'process.env.NODE_ENV': '"production"' } },
  output: { dir: 'artifacts/terminal' },
});
run(RVST, ['package', '--terminal', '--out', PACKAGED, `${APP}/dist`]);

console.table({
  Ink: await measure([process.execPath, INK]),
  'rvst run': await measure([RVST, 'run', '--terminal', `${APP}/dist`]),
  packaged: await measure([PACKAGED]),
});
