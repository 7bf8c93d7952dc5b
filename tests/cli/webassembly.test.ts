// WebAssembly as Vite hands it to an app: in `rvst dev`, built and packaged.
import path from 'node:path';
import { expect, test } from 'vitest';
import wabt from 'wabt';
import { output, projectWith, ROOT, RVST, scratch } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const { parseWat } = await wabt();
const answering = (number: number, padding: number) =>
  parseWat(
    'answer',
    `(module (memory 1) (data (i32.const 0) "${'x'.repeat(padding)}")
      (func (export "answer") (result i32) (i32.const ${number})))`,
  ).toBinary({}).buffer;

test('a packaged app runs sql.js in a worker, and takes ?init and ?url imports', async () => {
  const cwd = projectWith({
    'vite.config.js': `import { rvstPlugin } from '@rvst/vite-plugin';
      export default {
        plugins: [rvstPlugin({ id: 'org.example.sums' })],
        server: { fs: { allow: ['.', ${JSON.stringify(path.join(ROOT, 'node_modules'))}] } },
      };`,
    // Vite writes the first into the script, and the second beside it.
    'src/small.wasm': answering(1, 0),
    'src/large.wasm': answering(2, 10_000),
    'src/main.js': `import small from './small.wasm?init';
      import large from './large.wasm?init';
      import address from './large.wasm?url';
      const { instance } = await WebAssembly.instantiateStreaming(fetch(address));
      const answers = [await small(), await large(), instance].map((it) => it.exports.answer());
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => document.body.append('found ' + [...answers, data]);
      worker.postMessage('select sum(value) from (select 20 value union select 22)');`,
    'src/worker.js': `import initSqlJs from 'sql.js';
      import address from 'sql.js/dist/sql-wasm-browser.wasm?url';
      const ready = initSqlJs({ locateFile: () => address });
      onmessage = async ({ data }) => postMessage(new (await ready).Database().exec(data)[0].values);`,
  });
  await (await develop(cwd)).shows(/found 1,2,2,42/);

  const program = path.join(cwd, 'sums');
  await output(RVST, ['build'], { cwd });
  await output(RVST, ['package', '--out', program], { cwd });
  const once = { settle: 1000, command: { cmd: 'ascii' }, print: 'output' };
  const config = { headless: true, clock: 'virtual', dataDir: scratch(), control: { once } };
  const shown = await output(program, [], { env: { RVST_CONFIG: JSON.stringify(config) } });
  expect(shown).toContain('"found 1,2,2,42"');
}, 120_000);
