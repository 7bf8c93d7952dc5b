// Measures release builds of the Tauri template on RVST and on wry: how soon its page is on the
// screen, and the memory of all its processes. It needs Linux, Xvfb and libwebkit2gtk-4.1-dev.
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { npm, run, RVST } from '../scripts/shell.ts';
import { memoryOf } from './processes.ts';
import { startScreen } from './screen.ts';

const { values } = parseArgs({
  options: {
    runs: { type: 'string', default: '11' },
    only: { type: 'string' },
    built: { type: 'boolean' },
  },
});

const FOLDER = process.env.RVST_BENCH_DIR ?? path.join(homedir(), '.cache/rvst/tauri-bench');
const PROJECT = path.join(FOLDER, 'project');
const RUNTIMES = (['wry', 'rvst'] as const).filter((name) => name === (values.only ?? name));
const [WIDTH, HEIGHT] = [800, 600];
/** Ten pixels of the button's colour, as the X server keeps them. */
const BUTTON = Buffer.from('d84f3b'.repeat(10), 'hex');
const REST_MS = 3000;

function edit(file: string, change: (text: string) => string): void {
  fs.writeFileSync(file, change(fs.readFileSync(file, 'utf8')));
}

function build(): void {
  fs.rmSync(PROJECT, { recursive: true, force: true });
  run(process.execPath, [RVST, 'create', PROJECT, '-t', 'tauri']);
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline'], PROJECT);
  npm(['run', 'build'], PROJECT);
  const crate = path.join(PROJECT, 'src-tauri');
  fs.copyFileSync('tauri/Cargo.lock', `${crate}/Cargo.lock`);
  edit(`${crate}/Cargo.toml`, (text) =>
    text.replace(/^tauri-runtime-rvst[^]*/m, 'tauri-runtime-wry = "=3.0.0-alpha.5"\n'),
  );
  edit(`${crate}/src/main.rs`, (text) =>
    text.replace('tauri_runtime_rvst::Rvst', 'tauri_runtime_wry::Wry::default()'),
  );
  const TAURI_CONFIG = JSON.stringify({
    build: { devUrl: null, frontendDist: `${PROJECT}/build` },
  });
  for (const name of RUNTIMES) {
    const env = { CARGO_TARGET_DIR: FOLDER, TAURI_CONFIG };
    const flags = ['--release', '--package=app', '--features=tauri/custom-protocol'];
    run('cargo', ['build', ...flags], name === 'wry' ? crate : 'tauri', env);
    fs.copyFileSync(`${FOLDER}/release/app`, `${FOLDER}/${name}`);
  }
}

async function measure(): Promise<void> {
  const home = fs.mkdtempSync(path.join(tmpdir(), 'rvst-bench-'));
  const display = await startScreen(home, WIDTH, HEIGHT);
  const showsButton = () =>
    [150, 170, 190, 210].some((y) => display.read(0, y, WIDTH).includes(BUTTON));
  const env = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, DISPLAY: display.name };
  const taken = new Map(RUNTIMES.map((name) => [name, [] as [start: number, memory: number][]]));
  // The first round fills the caches, and is not counted.
  for (let round = 0; round <= Number(values.runs); round++) {
    for (const name of RUNTIMES) {
      const began = performance.now();
      const app = spawn(`${FOLDER}/${name}`, { env, detached: true, stdio: 'ignore' });
      while (!showsButton()) {
        if (app.exitCode !== null) throw new Error(`the app on ${name} has ended`);
        await sleep(3);
      }
      const start = performance.now() - began;
      await sleep(REST_MS);
      if (round > 0) taken.get(name)!.push([start, memoryOf(app.pid!)]);
      process.kill(-app.pid!, 'SIGKILL');
      while (showsButton()) await sleep(50);
    }
  }
  await display.stop();
  fs.rmSync(home, { recursive: true });
  const median = (all: number[]) => Math.round(all.sort((a, b) => a - b)[all.length >> 1]!);
  const rows = [...taken].map(([runtime, runs]) => ({
    runtime,
    'start, ms': median(runs.map(([start]) => start)),
    'quickest start, ms': Math.round(Math.min(...runs.map(([start]) => start))),
    'memory, MB': median(runs.map(([, memory]) => memory)),
  }));
  console.table(rows);
}

if (!values.built) build();
if (Number(values.runs) > 0) await measure();
