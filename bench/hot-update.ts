// `npm run bench:hot`: the time from saving a file of the dashboard to a frame that shows the edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { RVST } from '../scripts/shell.ts';
import { median } from './measure.ts';

/** Inside the repository, where its packages resolve. */
const COPY = 'artifacts/hot-update';
const FILE = `${COPY}/src/components/StatCard.svelte`;
const ROUNDS = 11;

mkdirSync('artifacts', { recursive: true });
cpSync('templates/dashboard', COPY, { recursive: true });
const child = spawn(RVST, ['dev', '--harness', '--headless', ...process.argv.slice(2)], {
  cwd: COPY,
  stdio: ['pipe', 'pipe', 'ignore'],
});
const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

async function send(command: object): Promise<void> {
  child.stdin.write(`${JSON.stringify(command)}\n`);
  const reply = JSON.parse((await replies.next()).value as string) as {
    ok?: boolean;
    error?: string;
  };
  if (!reply.ok) throw new Error(reply.error);
}

const until = (condition: string) =>
  send({
    cmd: 'eval',
    js: `new Promise(function look(done) { ${condition} ? done() : setTimeout(look, 1, done) })`,
  });

async function timeEdits(
  edit: (source: string, round: number) => string,
  shown: (round: number) => string,
) {
  const source = readFileSync(FILE, 'utf8');
  const times: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await sleep(400);
    const saved = performance.now();
    writeFileSync(FILE, edit(source, round));
    await until(shown(round));
    await send({ cmd: 'perf', draw: true });
    times.push(performance.now() - saved);
  }
  return Math.round(median(times));
}

await until(`document.querySelector('article')`);
await send({ cmd: 'perf', draw: true });
console.table({
  'style edit, ms': await timeEdits(
    (source, round) => source.replace('gap: 8px', `gap: ${10 + round}px`),
    (round) => `getComputedStyle(document.querySelector('article')).rowGap === '${10 + round}px'`,
  ),
  'markup edit, ms': await timeEdits(
    (source, round) => source.replace('{stat.label}', `Edit ${round}`),
    (round) => `document.querySelector('article h2').textContent === 'Edit ${round}'`,
  ),
});
child.stdin.end();
await once(child, 'exit');
rmSync(COPY, { recursive: true });
