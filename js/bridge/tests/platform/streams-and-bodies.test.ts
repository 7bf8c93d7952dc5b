import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test('streams are transferred to a worker, and back', async () => {
    const found = await run(async () => {
      const code = `onmessage = ({ data }) => {
        const doubler = new TransformStream({ transform: (n, to) => to.enqueue(n * 2) });
        data.readable.pipeThrough(doubler).pipeTo(data.writable);
      }`;
      const worker = new Worker(URL.createObjectURL(new Blob([code])));
      const [there, back] = [new TransformStream(), new TransformStream()];
      const ends = { readable: there.readable, writable: back.writable };
      worker.postMessage(ends, Object.values(ends));
      const isLocked = ends.readable.locked;
      const writer = there.writable.getWriter();
      for (const number of [1, 2, 3]) void writer.write(number);
      void writer.close();
      const chunks = [];
      for await (const chunk of back.readable as any) chunks.push(chunk);
      worker.terminate();
      return [chunks, isLocked];
    });
    expect(found).toEqual([[2, 4, 6], true]);
  });

  test('a transferred stream passes on its end, and a locked one stays', async () => {
    const found = await run(async () => {
      const move = <T>(stream: T) => structuredClone(stream, { transfer: [stream as any] });
      const reason = await new Promise((cancel) => {
        void move(new ReadableStream({ cancel })).cancel('enough');
      });
      const uncopyable = move(new ReadableStream({ start: (it) => it.enqueue(() => {}) }));
      const failure = await uncopyable
        .getReader()
        .read()
        .catch((error) => error.name);
      const pair = move(new TransformStream());
      void pair.writable.getWriter().write('through');
      const { value } = await pair.readable.getReader().read();
      const refusal = await (async () => move(pair.readable))().catch((error) => error.name);
      return [reason, failure, value, refusal];
    });
    expect(found).toEqual(['enough', 'DataCloneError', 'through', 'DataCloneError']);
  });

  test('a request keeps its blob, which only GET reads', async () => {
    const found = await run(async () => {
      const url = URL.createObjectURL(new Blob(['kept']));
      const posted = await fetch(url, { method: 'POST' }).catch((error) => error.name);
      const request = new Request(url);
      URL.revokeObjectURL(url);
      return [posted, await (await fetch(request.clone())).text()];
    });
    expect(found).toEqual(['TypeError', 'kept']);
  });

  test('forms keep byte-order marks, and their parts need no quotes', async () => {
    const found = await run(async () => {
      const read = async (body: string, type: string) => [
        ...((await new Response(body, { headers: { 'content-type': type } }).formData()) as any),
      ];
      return [
        await read('?a=%EF%BB%BF', 'application/x-www-form-urlencoded'),
        await read(
          '--b\r\nContent-Disposition: form-data; NAME=a\r\n\r\n\ufeff\r\n--b--',
          'multipart/form-data; boundary=b',
        ),
      ];
    });
    expect(found).toEqual([[['?a', '\ufeff']], [['a', '\ufeff']]]);
  });

  test("a blob's offsets are rounded, and its type names its encoding", async () => {
    const found = await run(async () => {
      const reader = new FileReader();
      const blob = new Blob([Uint8Array.of(0xe9)], { type: 'text/plain;charset=latin1' });
      reader.readAsText(blob, 'unknown');
      await new Promise((resolve) => (reader.onload = resolve));
      return [reader.result, await new Blob(['abcdef']).slice(1.5, 4.5).text()];
    });
    expect(found).toEqual(['é', 'cd']);
  });
});
