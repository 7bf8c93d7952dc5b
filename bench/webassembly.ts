// `npm run bench:wasm`: WebAssembly on QuickJS's interpreter beside V8's compilers, in CPU time.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import wabt from 'wabt';
import { median, open } from './measure.ts';

const RUNS = 5;
/** Linux counts CPU time in hundredths of a second. */
const TICK_MS = 10;

const LOOPS = `(module (import "env" "back" (func $back (param i32) (result i32))) (memory 16)
  (func (export "same") (param i32) (result i32) (local.get 0))
  (func (export "callBack") (param $left i32)
    (loop (br_if 0 (local.tee $left (i32.sub (call $back (local.get $left)) (i32.const 1))))))
  (func (export "hash") (param $left i32) (result i32) (local $sum i32) (local $at i32)
    (loop
      (local.set $at (i32.and (local.get $left) (i32.const 0xffffc)))
      (local.set $sum (i32.mul (i32.xor (local.get $sum) (i32.load (local.get $at))) (i32.const 16777619)))
      (i32.store (local.get $at) (i32.add (local.get $sum) (local.get $left)))
      (br_if 0 (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))
    (local.get $sum)))`;

/** Each goes on from the one before it. */
const STEPS = {
  'sql.js: load and open': `initSqlJs().then(({ Database }) => (globalThis.db = new Database()))
    .then(() => db.run('create table t (id integer primary key, name text, score real)'))`,
  'sql.js: insert 50,000 rows': `const insert = db.prepare('insert into t values (?, ?, ?)');
    db.run('begin');
    for (let id = 0; id < 50000; id++) insert.run([id, 'name ' + (id * 7919) % 5003, id % 97]);
    db.run('commit')`,
  'sql.js: ten grouped queries': `for (let round = 0; round < 10; round++)
    db.exec('select name, avg(score) from t group by name order by 2 limit 5')`,
  '100 million rounds of a hash': `WebAssembly.instantiateStreaming(fetch('loops.wasm'), { env: { back: (it) => it } })
    .then(({ instance }) => (globalThis.loops = instance.exports).hash(1e8))`,
  '2 million calls from script': 'for (let at = 0; at < 2e6; at++) loops.same(at)',
  '2 million calls to script': 'loops.callBack(2e6)',
};

function userTime(pid: number | undefined): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
  return Number(fields[11]) * TICK_MS;
}

const folder = mkdtempSync(path.join(tmpdir(), 'rvst-bench-'));
for (const name of ['sql-wasm-browser.js', 'sql-wasm-browser.wasm']) {
  cpSync(`node_modules/sql.js/dist/${name}`, path.join(folder, name));
}
const { buffer } = (await wabt()).parseWat('loops', LOOPS).toBinary({});
writeFileSync(path.join(folder, 'loops.wasm'), buffer);
writeFileSync(path.join(folder, 'index.html'), '<script src="sql-wasm-browser.js"></script>');

async function measure(engine: string): Promise<number[]> {
  const app = open(path.join(folder, 'index.html'), engine);
  await app.run('0');
  const times = [];
  for (const js of Object.values(STEPS)) {
    const before = userTime(app.pid);
    await app.send({
      cmd: 'eval',
      js: `Promise.resolve(eval(${JSON.stringify(js)})).then(() => 0)`,
    });
    times.push(userTime(app.pid) - before);
  }
  await app.close();
  return times;
}

const runs = { node: [] as number[][], quickjs: [] as number[][] };
for (let run = 0; run < RUNS; run++) {
  for (const [engine, all] of Object.entries(runs)) all.push(await measure(engine));
}
rmSync(folder, { recursive: true });
console.log('node ms\tquickjs ms');
for (const [at, name] of Object.keys(STEPS).entries()) {
  const medians = Object.values(runs).map((all) => median(all.map((times) => times[at]!)));
  console.log([...medians, name].join('\t'));
}
