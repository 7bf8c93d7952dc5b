// WebAssembly. V8 runs the same cases, which shows that the expected values are right.
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import wabt from 'wabt';
import { ENGINES, openPage } from '../support/index.ts';

declare const WebAssembly: any;
/** In the page: the bytes of one of the modules below, and the exports of an instance of it. */
declare const bytes: (name: string) => Uint8Array<ArrayBuffer>;
declare const make: (name: string, env?: object) => any;
/** The name of what a function throws. */
declare const thrown: (work: () => unknown) => string;

const SOURCES = {
  numbers: `(@custom "note" "one") (@custom "note" "two")
    (func (export "swap") (param i32 i64 f32 f64) (result f64 f32 i64 i32)
      local.get 3 local.get 2 local.get 1 local.get 0)
    (func (export "lanes") (param i32) (result i32)
      (i32x4.extract_lane 2 (i32x4.mul (i32x4.splat (local.get 0)) (v128.const i32x4 1 2 3 4))))
    (func (export "vector") (result v128) (v128.const i32x4 1 2 3 4))
    (func (export "divide") (param i32 i32) (result i32) (i32.div_s (local.get 0) (local.get 1)))
    (func $deep (export "deep") (param i32) (result i32)
      (if (result i32) (local.get 0)
        (then (i32.add (call $deep (i32.sub (local.get 0) (i32.const 1))) (i32.const 1)))
        (else (i32.const 0))))`,
  calls: `(import "env" "back" (func $back (param i32) (result i32)))
    (import "env" "pair" (func $pair (result i32 i64)))
    (memory (export "memory") 1 4)
    (func (export "call") (param i32) (result i32) (call $back (local.get 0)))
    (func (export "pair") (result i32 i64) (call $pair))
    (func (export "growAndCall") (result i32) (call $back (memory.grow (i32.const 1))))
    (func (export "callAndLoad") (result i32) (i32.load8_u (call $back (i32.const 0))))`,
  linked: `(import "env" "count" (global $count (mut i32)))
    (import "env" "table" (table $table 2 funcref))
    (import "env" "step" (global $step i32))
    (import "env" "memory" (memory 1))
    (export "table" (table $table)) (export "memory" (memory 0)) (export "count" (global $count))
    (func $bump (global.set $count (i32.add (global.get $count) (global.get $step)))
      (i32.store8 (i32.const 0) (global.get $count)))
    (start $bump) (elem (i32.const 0) $bump)
    (func (export "second") (param i32) (result i32)
      (call_indirect (param i32) (result i32) (local.get 0) (i32.const 1)))`,
  references: `(table $kept 1 externref) (global $last (mut externref) (ref.null extern))
    (func (export "keep") (param externref externref)
      (table.set $kept (i32.const 0) (local.get 0)) (global.set $last (local.get 1)))
    (func (export "kept") (result externref externref) (table.get $kept (i32.const 0)) (global.get $last))
    (func (export "same") (param externref) (result externref) (local.get 0))`,
  wrapper: `(import "env" "inner" (func $inner (param i32) (result i32))) (export "outer" (func $inner))`,
  callbacks: `(table (export "table") 2 funcref) (table $kept 1 funcref)
    (func (export "keep") (table.set $kept (i32.const 0) (table.get 0 (i32.const 0))))
    (func (export "both") (result i32)
      (call_indirect $kept (param i32) (result i32)
        (call_indirect 0 (param i32) (result i32) (i32.const 0) (i32.const 0)) (i32.const 0)))`,
  legacy: `(import "env" "tag" (tag $outer (param i32 i64))) (import "env" "back" (func $back (param i32)))
    (tag $own (export "own") (param i32)) (tag $empty)
    (global $cleaned (export "cleaned") (mut i32) (i32.const 0))
    (table (export "table") 2 funcref) (elem (i32.const 0) $raise)
    (func $raise (export "raise") (param i32) (result f64)
      (block (block (block (block (br_table 0 1 2 3 (local.get 0))) (throw $own (i32.const 7)))
        (throw $outer (i32.const 1) (i64.const 2))) (throw $empty))
      (call $back (local.get 0)) (f64.const 0.5))
    (func $clean (param i32) (result f64)
      try (result f64) (call_indirect (param i32) (result f64) (local.get 0) (i32.shr_u (local.get 0) (i32.const 8)))
      catch_all
        try (throw $empty) catch $empty (global.set $cleaned (i32.add (global.get $cleaned) (i32.const 1))) end
        rethrow 0
      end)
    (func (export "sort") (param i32) (result i32)
      (i32.const 100) (local.get 0)
      try (param i32) (result i32)
        (drop (call $clean)) (br 0 (i32.const -1))
      catch $own
      catch $outer (i32.add (i32.wrap_i64))
      catch_all (br 1 (i32.const -2))
      end
      i32.add)
    (func (export "skip") (result i32)
      try (result i32)
        try (result i32)
          try (result i32) (throw $own (i32.const 5)) delegate 1
        catch_all (i32.const -1)
        end
      catch $own
      end)`,
  between: `(import "env" "table" (table 2 funcref)) (elem (i32.const 1) $pass)
    (func $pass (param i32) (result f64)
      (drop (call_indirect (param i32) (result f64) (i32.const 0) (i32.const 0))) unreachable)`,
  standard: `(import "env" "tag" (tag $script (param externref))) (import "env" "back" (func $back))
    (tag $own (param i32))
    (func (export "count") (param i32) (result i32) (local $kept exnref)
      (block $done (result i32)
        (try_table (catch $own $done)
          (local.set $kept (block $held (result exnref)
            (try_table (catch_all_ref $held) (throw $own (local.get 0))) unreachable))
          (throw_ref (local.get $kept)))
        (i32.const -1)))
    (func (export "caught") (result externref)
      (block $done (result externref) (try_table (catch $script $done) (call $back)) (ref.null extern)))
    (func (export "nothing") (local exnref) (throw_ref (local.get 0)))`,
  large: `(memory (export "memory") 256) (func (export "nothing"))`,
  endless: `(import "env" "begun" (func $begun)) (func $spin (call $begun) (loop (br 0))) (start $spin)`,
};

const { parseWat } = await wabt();
const files = Object.fromEntries(
  Object.entries(SOURCES).map(([name, text]) => [
    `${name}.wasm`,
    parseWat(name, `(module ${text})`, { annotations: true, exceptions: true }).toBinary({}).buffer,
  ]),
);
const script = `const all = ${JSON.stringify(Object.entries(files).map(([name, it]) => [name, [...it]]))};
  globalThis.bytes = (name) => new Uint8Array(new Map(all).get(name + '.wasm'));
  globalThis.make = (name, env) => new WebAssembly.Instance(new WebAssembly.Module(bytes(name)), { env }).exports;
  globalThis.thrown = (work) => { try { work(); } catch (error) { return error.name; } };`;
const WORKER = `onmessage = async ({ data: [module, isEndless] }) => {
  if (!isEndless) return postMessage(new WebAssembly.Instance(module).exports.lanes(5));
  navigator.locks.request('worker', () => {
    try { new WebAssembly.Instance(module, { env: { begun: () => postMessage(0) } }); } catch { for (;;); }
  });
}`;

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine, script, files: { ...files, 'worker.js': WORKER } });
  afterAll(async () => (await page).close());
  const run = async (work: () => unknown) => (await page).run(work);

  test('a module tells of itself, and a broken one is refused', async () => {
    const found = await run(() => {
      const { Module } = WebAssembly;
      const module = new Module(bytes('linked'));
      const notes = Module.customSections(new Module(bytes('numbers')), 'note');
      const broken = bytes('linked').slice(0, -1);
      return [
        Module.imports(module).map((it: any) => `${it.module}.${it.name} ${it.kind}`),
        Module.exports(module).map((it: any) => `${it.name} ${it.kind}`),
        notes.map((note: ArrayBuffer) => new TextDecoder().decode(note)),
        [WebAssembly.validate(bytes('linked')), WebAssembly.validate(broken)],
        [thrown(() => new Module(broken)), thrown(() => new Module('text'))],
        module.constructor === Module,
      ];
    });
    expect(found).toEqual([
      ['env.count global', 'env.table table', 'env.step global', 'env.memory memory'],
      ['table table', 'memory memory', 'count global', 'second function'],
      ['one', 'two'],
      [true, false],
      ['CompileError', 'TypeError'],
      true,
    ]);
  });

  test('numbers cross both ways, and traps become errors', async () => {
    const found = await run(() => {
      const { swap, lanes, vector, divide, deep } = make('numbers');
      const [double, ...rest] = swap('4294967295', 2n ** 63n, 0.1, -0);
      return [
        [Object.is(double, -0), ...rest.map(String), swap.length, swap.name, lanes(7), deep(5000)],
        [() => swap(0, 0), vector, () => divide(1, 0), () => deep(-1), () => new deep(1)].map(
          thrown,
        ),
      ];
    });
    expect(found).toEqual([
      [true, '0.10000000149011612', '-9223372036854775808', '-1', 4, '0', 21, 5000],
      ['TypeError', 'TypeError', 'RuntimeError', 'RangeError', 'TypeError'],
    ]);
  });

  test('an import may call back in, return several values, or throw', async () => {
    const found = await run(() => {
      const secret = {};
      let pair: unknown = new Set([1, 2n]);
      const back = (depth: number): number => {
        if (depth === -10) throw secret;
        return depth && exports.call(depth - 1) + 2;
      };
      const exports = make('calls', { back, pair: () => pair });
      let caught;
      try {
        exports.call(-1);
      } catch (error) {
        caught = error;
      }
      const first = exports.pair().map(String);
      pair = [1];
      const overflow = thrown(() => exports.call(-11));
      return [caught === secret, first, thrown(exports.pair), overflow, exports.call(100)];
    });
    expect(found).toEqual([true, ['1', '2'], 'TypeError', 'RangeError', 200]);
  });

  test('growth detaches the buffer, whoever causes it', async () => {
    const found = await run(() => {
      let back = (): number => view.length;
      const exports = make('calls', { back: () => back(), pair() {} });
      const { memory } = exports;
      let view = new Uint8Array(memory.buffer).fill(7);
      const seen = [exports.growAndCall(), memory.buffer === memory.buffer];
      view = new Uint8Array(memory.buffer);
      back = () => {
        const at = memory.grow(2) * 65536;
        new Uint8Array(memory.buffer)[at] = 9;
        return at;
      };
      seen.push(view[5], exports.callAndLoad(), view.length, memory.buffer.byteLength / 65536);
      return [...seen, thrown(() => memory.grow(1)), thrown(exports.callAndLoad)];
    });
    expect(found).toEqual([0, true, 7, 9, 0, 4, 'RangeError', 'RangeError']);
  });

  test('instances share what they import', async () => {
    const found = await run(() => {
      const memory = new WebAssembly.Memory({ initial: 1 });
      const view = new Uint8Array(memory.buffer);
      const table = new WebAssembly.Table({ element: 'anyfunc', initial: 2 });
      const count = new WebAssembly.Global({ value: 'i32', mutable: true }, 10);
      const { lanes } = make('numbers');
      table.set(1, lanes);
      const env = { memory, table, count, step: 1 };
      const first = make('linked', env);
      make('linked', { ...first, step: new WebAssembly.Global({ value: 'i32' }, 100) });
      table.get(0)();
      const isSame = first.table === table && first.memory === memory && table.get(1) === lanes;
      const wrong = [{ step: 1n }, { count: 1 }, { table: memory }, { table: undefined }];
      return [
        [count.value, view[0], first.second(2), isSame],
        wrong.map((change) => thrown(() => make('linked', { ...env, ...change }))),
        [() => make('linked'), () => table.set(0, () => {}), () => table.get(2)].map(thrown),
      ];
    });
    expect(found).toEqual([
      [211, 211, 6, true],
      Array(4).fill('LinkError'),
      ['TypeError', 'TypeError', 'RangeError'],
    ]);
  });

  test('references that only the module holds stay alive', async () => {
    const found = await run(() => {
      const { keep, kept, same } = make('references');
      keep({ in: 'table' }, { in: 'global' });
      const all = Array.from({ length: 1000 }, (_, at) => same({ at }).at === at);
      return [kept(), all.every(Boolean), same(null), same(undefined) === undefined];
    });
    expect(found).toEqual([[{ in: 'table' }, { in: 'global' }], true, null, true]);
  });

  test('callbacks come and go in a table, as Emscripten has them', async () => {
    const found = await run(() => {
      const { table, keep, both } = make('callbacks');
      const add = (step: number) => make('wrapper', { inner: (sum: number) => sum + step }).outer;
      table.set(0, add(1000));
      keep();
      return Array.from({ length: 300 }, (_, step) => (table.set(0, add(step)), both()));
    });
    expect(found).toEqual(Array.from({ length: 300 }, (_, step) => 1000 + step));
  });

  test('exceptions are caught by their tags, through other code and through script', async () => {
    const found = await run(() => {
      const tag = new WebAssembly.Tag({ parameters: ['i32', 'i64'] });
      const back = (which: number) => {
        if (which === 4) throw new WebAssembly.Exception(tag, ['20', 2n]);
        if (which === 5) throw 'text';
        if (which === 6) raise(0);
        if (which === 7) make('numbers').divide(1, 0);
      };
      const { sort, skip, raise, own, cleaned, table } = make('legacy', { tag, back });
      make('between', { table });
      let escaped: any;
      try {
        raise(0);
      } catch (error) {
        escaped = error;
      }
      const other = new WebAssembly.Tag({ parameters: [] });
      return [
        [0, 1, 2, 3, 4, 5, 6, 256].map((which) => sort(which)),
        [thrown(() => sort(7)), cleaned.value, skip(), raise(3)],
        [escaped.is(own), escaped.is(tag), escaped.getArg(own, 0)],
        thrown(() => make('legacy', { tag: other, back })),
      ];
    });
    expect(found).toEqual([
      [107, 103, -2, 99, 122, -2, 107, 107],
      ['RuntimeError', 7, 5, 0.5],
      [true, false, 7],
      'LinkError',
    ]);
  });

  test('a response is compiled if it is a good one', async () => {
    const found = await run(async () => {
      const { instance } = await WebAssembly.instantiateStreaming(fetch('numbers.wasm'));
      const headers = { 'content-type': 'application/wasm' };
      const sources = [
        new Response(bytes('numbers'), { headers }),
        new Response(bytes('numbers')),
        new Response(bytes('numbers'), { headers, status: 404 }),
        new Response('text', { headers }),
        bytes('numbers'),
      ];
      const outcomes = sources.map((source) =>
        WebAssembly.compileStreaming(source).then(String, (error: Error) => error.name),
      );
      return [instance.exports.lanes(1), ...(await Promise.all(outcomes))];
    });
    const refusals = ['TypeError', 'TypeError', 'CompileError', 'TypeError'];
    expect(found).toEqual([3, '[object WebAssembly.Module]', ...refusals]);
  });

  test('a module goes to a worker but not to IndexedDB, and an endless one is terminated', async () => {
    const found = await run(async () => {
      const worker = new Worker('worker.js');
      const ask = (...message: unknown[]) => {
        worker.postMessage(message);
        return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      };
      const { module } = await WebAssembly.instantiate(bytes('numbers'));
      const answer = await ask(module);
      await ask(await WebAssembly.compile(bytes('endless')), true);
      worker.terminate();
      await navigator.locks.request('worker', () => {});
      const request = indexedDB.open('modules');
      await new Promise((resolve) => (request.onupgradeneeded = resolve));
      return [answer, thrown(() => request.result.createObjectStore('all').put(module, 1))];
    });
    expect(found).toEqual([15, 'DataCloneError']);
  });
});

test('QuickJS frees what script has let go of, and keeps a buffer sound', async () => {
  const page = await openPage({ engine: 'quickjs', script });
  onTestFinished(() => page.close());
  const found = await page.run(async () => {
    const { same } = make('references');
    const weak = [new WeakRef(same({})), new WeakRef(make('large').nothing)];
    const { table } = make('callbacks');
    const replace = () => table.set(0, make('wrapper', { inner() {} }).outer);
    weak.push(new WeakRef((replace(), table.get(0))));
    const view = new Uint8Array(make('large').memory.buffer).fill(3, 0, 9);
    await new Promise((resolve) => setTimeout(resolve));
    for (let count = 0; count < 100; count++) {
      same(make('large').memory.buffer.byteLength);
      replace();
    }
    const transfer = thrown(() => (view.buffer as any).transfer());
    return [weak.map((each) => each.deref() === undefined), view[8], transfer];
  });
  expect(found).toEqual([[true, true, true], 3, 'TypeError']);
});

// Node 20 lacks these instructions.
test('QuickJS has try_table, throw_ref and the JSTag', async () => {
  const page = await openPage({ engine: 'quickjs', script });
  onTestFinished(() => page.close());
  const found = await page.run(() => {
    const back = () => JSON.parse('');
    const { count, caught, nothing } = make('standard', { tag: WebAssembly.JSTag, back });
    return [count(42), caught().name, thrown(nothing), count(1)];
  });
  expect(found).toEqual([42, 'SyntaxError', 'RuntimeError', 1]);
});

test('the sandbox has no WebAssembly', async () => {
  const page = await openPage({ engine: 'sandbox' });
  onTestFinished(() => page.close());
  expect(await page.run(`'WebAssembly' in globalThis`)).toBe(false);
});
