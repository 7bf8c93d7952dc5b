// `npm run bench:soak`: the process's memory while a page is mounted and unmounted 10,000 times.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildApp } from '../scripts/shell.ts';
import { open } from './measure.ts';

const REPORTS = 10;
const { values } = parseArgs({
  options: {
    engine: { type: 'string', default: 'quickjs' },
    rounds: { type: 'string', default: '10000' },
  },
});
const batch = Math.ceil(Number(values.rounds) / REPORTS);

await buildApp('bench/app');
const app = open('bench/app/dist', values.engine);
console.log('rounds\tnodes\tresident MB');
for (let done = 0; done < batch * REPORTS;) {
  for (const end = done + batch; done < end; done++) {
    await app.run(`scenes.showVisitor(${done})`);
    await app.send({ cmd: 'wait', ms: 17 });
    await app.run('scenes.showVisitor()');
  }
  const { nodes } = await app.frame();
  const [, kilobytes] = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${app.pid}/status`, 'utf8'))!;
  console.log(`${done}\t${nodes}\t${(Number(kilobytes) / 1024).toFixed(1)}`);
}
await app.close();
