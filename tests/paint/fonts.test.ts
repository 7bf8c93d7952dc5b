// An app's own fonts, in each container.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, constants, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ENGINES, pageOf, pictureOf, ROOT } from '../support/command.ts';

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

/** The same font with every glyph in the one colour of a palette, of which it has a red and a blue. */
function coloured(): Buffer {
  const shorts = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer).swap16();
  const count = tables.find(({ tag }) => `${tag}` === 'maxp')!.data.readUInt16BE(4);
  const glyphs = Array.from({ length: count }, (_, id) => id);
  const added = {
    COLR: [shorts(0, count), words(14, 14 + count * 6), shorts(count)]
      .concat(glyphs.map((id) => shorts(id, id, 1)))
      .concat(glyphs.map((id) => shorts(id, 0))),
    CPAL: [shorts(0, 1, 2, 2), words(16), shorts(0, 1), words(0x0000ffff, 0xff0000ff)],
  };
  const all = Object.entries(added)
    .map(([tag, parts]) => ({ tag: Buffer.from(tag), data: Buffer.concat(parts) }))
    .concat(tables)
    .sort((a, b) => a.tag.compare(b.tag));
  let offset = 12 + all.length * 16;
  const entries = all.flatMap(({ tag, data }) => {
    offset += padded(data).length;
    return [tag, words(0, offset - padded(data).length, data.length)];
  });
  const bodies = all.map(({ data }) => padded(data));
  return Buffer.concat([TTF.subarray(0, 4), shorts(all.length, 0, 0, 0), ...entries, ...bodies]);
}

test('palettes, named alternates and the shape of the caret', async () => {
  const css = `@font-face { font-family: Own; src: url(own.ttf) }
    @font-palette-values --second { font-family: Own; base-palette: 1 }
    @font-palette-values --lime { font-family: Own; override-colors: 0 lime }
    @font-palette-values --other { font-family: Other; base-palette: 1 }
    @font-feature-values Inter { @character-variant { one: 1 } }
    div { font: 50px/50px Own } span { font: 100px Inter }
    p { margin: 0; font: 50px/50px Own; outline: 0; caret-color: black; caret-shape: block }`;
  const palettes = ['normal', '--second', '--lime', '--other'];
  const html =
    palettes.map((name) => `<div style="font-palette: ${name}">█</div>`).join('') +
    '<p contenteditable>&nbsp;</p><span>1</span><span style="font-feature-settings: \'cv01\'">1</span>' +
    '<span style="font-variant-alternates: character-variant(one)">1</span>';
  const page = await pageOf({ html, css, files: { 'own.ttf': coloured() } });
  const [plain, byFeature, byName] = await page.run(() => {
    document.querySelector('p')!.focus();
    return [...document.querySelectorAll('span')].map((each) => each.getBoundingClientRect().width);
  });
  expect(byName).toBe(byFeature);
  expect(byName).not.toBe(plain);
  const picture = await pictureOf(page);
  expect([25, 75, 125, 175, 225].map((y) => [...picture.at(15, y)].slice(0, 3).join())).toEqual([
    ...['255,0,0', '0,0,255', '0,255,0', '255,0,0'],
    '0,0,0',
  ]);
});
