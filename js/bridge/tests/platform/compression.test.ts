// The compression streams, held against zlib.
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const TEXT =
  Array.from({ length: 20_000 }, (_, at) => (at * at) % 9973).join() + ' '.repeat(200_000);
const FORMATS = [
  ['gzip', zlib.gzipSync, zlib.gunzipSync],
  ['deflate', zlib.deflateSync, zlib.inflateSync],
  ['deflate-raw', zlib.deflateRawSync, zlib.inflateRawSync],
] as const;

/** Sends Base64 through a stream in a few chunks, and gives the output or the kind of failure. */
async function convert(kind: string, format: string, input: string) {
  const bytes = await (await fetch(`data:;base64,${input}`)).bytes();
  const source = new ReadableStream({
    start(controller) {
      for (const [from, to] of [[0, 1], [1, 1], [1, 12], [12]])
        controller.enqueue(bytes.subarray(from, to));
      controller.close();
    },
  });
  const reader = new FileReader();
  try {
    const output = source.pipeThrough(new (globalThis as any)[kind](format));
    reader.readAsDataURL(await new Response(output).blob());
  } catch (error: any) {
    return error.name;
  }
  await new Promise((resolve) => (reader.onload = resolve));
  return `${reader.result}`.split(',')[1];
}

describe.for(ENGINES)('on %s', (engine) => {
  test('each format packs and unpacks, and bad data is a TypeError', async () => {
    const page = await openPage({ engine, script: `globalThis.convert = ${convert}` });
    onTestFinished(() => page.close());
    const run = (kind: string, format: string, input: Buffer) =>
      page.run(`convert('${kind}Stream', '${format}', '${input.toString('base64')}')`);
    const text = Buffer.from(TEXT);
    for (const [format, pack, unpack] of FORMATS) {
      const ours = Buffer.from(await run('Compression', format, text), 'base64');
      expect(unpack(ours).equals(text)).toBe(true);
      expect(ours.length).toBeLessThan(text.length / 4);
      const packed = pack(text);
      expect(await run('Decompression', format, packed)).toBe(text.toString('base64'));
      for (const bad of [
        packed.subarray(0, -1),
        Buffer.from([...packed, 0]),
        Buffer.alloc(0),
        Buffer.alloc(20, 255),
      ]) {
        expect(await run('Decompression', format, bad)).toBe('TypeError');
      }
    }
    expect(await run('Compression', 'zip', text)).toBe('TypeError');
    const refusals = await page.run(() => {
      const chunks: any[] = ['text', new Uint8Array(new SharedArrayBuffer(1))];
      const attempts = chunks.map((chunk) => {
        const { readable, writable } = new CompressionStream('gzip');
        return Promise.all([readable.getReader().read(), writable.getWriter().write(chunk)]);
      });
      return Promise.all(attempts.map((attempt) => attempt.catch((error) => error.name)));
    });
    expect(refusals).toEqual(['TypeError', 'TypeError']);
  });
});
