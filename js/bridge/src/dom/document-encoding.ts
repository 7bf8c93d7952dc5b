// The encoding of a document that is not in UTF-8, in which its links and forms write their queries.
import { settings } from '../host/host.ts';
import { Encoding, Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { type Address, parseUrl } from '../web/address.ts';
import { charsetOf, chooseEncoding, decodeText } from '../web/encoding.ts';
import { getAttribute } from './attributes.ts';
import { type Document, document } from './document.ts';
import type { Element } from './element.ts';
import { findAll } from './tree.ts';

const LINE_FEED = 10;
/** How far into a file its `meta` is sought. */
const PRESCAN_BYTES = 1024;
const NO_BYTES = new Uint8Array();

/** https://encoding.spec.whatwg.org/#get-an-output-encoding */
export const forOutput = (name: string) => (name.startsWith('utf-16') ? 'utf-8' : name);

/** The name of an encoding in the case that the Encoding Standard gives it. */
export function asWritten(name: string): string {
  if (/^(windows-|gb18030|macintosh|x-)/.test(name)) return name;
  return { big5: 'Big5', shift_jis: 'Shift_JIS' }[name] ?? name.toUpperCase();
}

/** Markup that could be read as ASCII is not in UTF-16, whatever it says. */
const declaredBy = (labels: (string | undefined)[]) =>
  forOutput(chooseEncoding(NO_BYTES, ...labels));

/** https://html.spec.whatwg.org/multipage/parsing.html#determining-the-character-encoding */
export function encodingOfFile(bytes: Uint8Array, contentType: string): string {
  const start = decodeText(bytes.subarray(0, PRESCAN_BYTES), 'latin1');
  const declared = /^\s*text\/html/i.test(contentType)
    ? (start.replace(/<!--[^]*?-->/g, '').match(/<meta[^>]*/gi) ?? []).map(charsetOf)
    : [/^<\?xml[^>]*encoding=["']([^"']+)/.exec(start)?.[1]];
  return chooseEncoding(bytes, charsetOf(contentType), declaredBy(declared));
}

function labelOf(meta: Element): string | undefined {
  const isPragma = getAttribute(meta, 'http-equiv')?.toLowerCase() === 'content-type';
  const content = isPragma ? charsetOf(getAttribute(meta, 'content') ?? '') : undefined;
  return getAttribute(meta, 'charset') ?? content;
}

function pageBytes(): Uint8Array {
  try {
    const answer = call(Runtime.read, settings.url);
    return answer.subarray(answer.indexOf(LINE_FEED) + 1);
  } catch {
    // A page that a server or a test has supplied has no file.
    return NO_BYTES;
  }
}

/** The page's own is worked out on first use, since the engine hands over only its text. */
export function encodingOf(owner: Document): string {
  if (owner.$_encoding || owner !== document || !owner.head) return owner.$_encoding ?? 'utf-8';
  const declared = declaredBy(
    findAll(owner.head, (each) => each.$_kind.tag === 'meta').map(labelOf),
  );
  if (declared === 'utf-8') return declared;
  return (owner.$_encoding = chooseEncoding(pageBytes(), declared));
}

/** https://url.spec.whatwg.org/#string-percent-encode-after-encoding */
function encodeBeyondAscii(text: string, encoding: string): string {
  const encode = (run: string) =>
    Array.from(call(Encoding.encodeLegacy, encoding, run), (byte) =>
      String.fromCharCode(byte),
    ).join('');
  const escape = (byte: string) =>
    `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  // A run is encoded whole, since ISO-2022-JP has modes.
  const write = (run: string) => encode(run).replace(/[^!-~]|["#<>']/g, escape);
  let [written, run] = ['', ''];
  for (const character of text) {
    const missing = /^&#(\d+);$/.exec(encode(character));
    if (missing) [written, run] = [`${written}${write(run)}%26%23${missing[1]}%3B`, ''];
    else run += character;
  }
  return written + write(run);
}

/** https://html.spec.whatwg.org/multipage/urls-and-fetching.html#encoding-parsing-a-url */
export function parseInEncoding(address: string, base: string, owner: Document): Address | null {
  const [url, encoding] = [parseUrl(address, base), forOutput(encodingOf(owner))];
  if (!url || encoding === 'utf-8' || !/^(https?|ftp|file):$/.test(url.protocol)) return url;
  const encodeQuery = (_: string, before: string, query: string) =>
    before + query.replace(/[\x80-\uffff]+/g, (run) => encodeBeyondAscii(run, encoding));
  return parseUrl(address.replace(/^([^?#]*)(\?[^#]*)/, encodeQuery), base);
}
