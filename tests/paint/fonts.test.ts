// An app's own fonts, in each container.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, constants, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, ROOT } from '../support/command.ts';

const TTF = readFileSync(path.join(ROOT, 'fonts/JetBrainsMono-Regular.ttf'));
const tables = Array.from({ length: TTF.readUInt16BE(4) }, (_, index) => {
  const entry = TTF.subarray(12 + index * 16);
  const offset = entry.readUInt32BE(8);
  return { tag: entry.subarray(0, 4), data: TTF.subarray(offset, offset + entry.readUInt32BE(12)) };
});

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const padded = (data: Buffer) => Buffer.concat([data, Buffer.alloc(-data.length & 3)]);

function container(signature: string, rest: Buffer): Buffer {
  const header = words(TTF.readUInt32BE(0), 20 + rest.length, tables.length << 16, TTF.length);
  return Buffer.concat([Buffer.from(signature), header, rest]);
}

function woff(): Buffer {
  const [entries, bodies] = [[], []];
  let offset = 44 + tables.length * 20;
  for (const { tag, data } of tables) {
    const deflated = deflateSync(data);
    const stored = deflated.length < data.length ? deflated : data;
    entries.push(tag, words(offset, stored.length, data.length, 0));
    bodies.push(padded(stored));
    offset += padded(stored).length;
  }
  return container('wOFF', Buffer.concat([Buffer.alloc(24), ...entries, ...bodies]));
}

function base128(value: number, last = true): number[] {
  const higher = value > 127 ? base128(value >> 7, false) : [];
  return [...higher, (value & 127) | (last ? 0 : 128)];
}

/** With no table transformed, and `extra` bytes that belong to none. */
function woff2(extra = 0): Buffer {
  const entries = tables.map(({ tag, data }) =>
    Buffer.from([/glyf|loca/.test(String(tag)) ? 0xff : 0x3f, ...tag, ...base128(data.length)]),
  );
  const packed = brotliCompressSync(
    Buffer.concat([...tables.map(({ data }) => data), Buffer.alloc(extra)]),
    { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } },
  );
  const rest = Buffer.concat([words(packed.length), Buffer.alloc(24), ...entries, packed]);
  return container('wOF2', padded(rest));
}

async function load(engine: string, font: Buffer) {
  const page = await pageOf({
    engine,
    files: { font },
    css: '@font-face { font-family: Own; src: url(font) } span { font: 20px Own, Inter }',
    html: '<span>iiiii</span>',
  });
  return page.run(async () => {
    const [face] = document.fonts;
    await face.load().catch(() => {});
    return [face.status, document.querySelector('span').offsetWidth];
  });
}

describe.for(ENGINES)('on %s', (engine) => {
  test.for([
    ['TrueType', TTF],
    ['WOFF', woff()],
    ['WOFF2', woff2()],
  ])('%s sets text', async ([, font]) => {
    expect(await load(engine, font)).toEqual(['loaded', 60]);
  });

  test('a font in the fonts folder is found by its own name', async () => {
    const wide = (text: string) => Buffer.from(text, 'utf16le').swap16().toString('latin1');
    const renamed = TTF.toString('latin1').replaceAll(wide('JetBrains'), wide('Workbench'));
    const page = await pageOf({
      engine,
      files: { 'fonts/any.ttf': Buffer.from(renamed, 'latin1') },
      html: '<span style="font: 20px Workbench Mono, Inter">iiiii</span>',
    });
    expect(await page.run('document.querySelector("span").offsetWidth')).toBe(60);
  });

  test('WOFF2 that unpacks to more than it declares is refused', async () => {
    const [status, width] = await load(engine, woff2(1 << 20));
    expect(status).toBe('error');
    expect(width).toBeLessThan(30);
  });
});
