// The clipboard's content beyond plain text.
// https://w3c.github.io/clipboard-apis/#async-clipboard-api
import { DOMException } from '../base/exception.ts';
import { Clipboard, Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { Blob, File } from './blob.ts';

const PNG = 'image/png';
const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47];
const LINE_FEED = 10;
/** Only the app itself gets the custom formats back. */
const SUPPORTED = /^(text\/(plain|html)|image\/png|web [\w.+-]+\/[\w.+-]+)$/;

/** One of the app's own files, a blob or inline data, as a `File`. */
export function fileAt(url: string, name: string): File {
  const answer = call(Runtime.read, url);
  const split = answer.indexOf(LINE_FEED);
  const type = String.fromCharCode(...answer.subarray(0, split));
  return new File([answer.subarray(split + 1)], name, { type });
}

export class ClipboardItem {
  readonly presentationStyle: string;
  readonly #data: Map<string, unknown>;

  constructor(data: Record<string, unknown>, options?: { presentationStyle?: string }) {
    this.#data = new Map(Object.entries(data));
    this.presentationStyle = options?.presentationStyle ?? 'unspecified';
    if (this.#data.size === 0) throw new TypeError('A ClipboardItem needs at least one type.');
  }

  static supports(type: string): boolean {
    return SUPPORTED.test(type);
  }

  get types(): readonly string[] {
    return Object.freeze([...this.#data.keys()]);
  }

  async getType(type: string): Promise<Blob> {
    if (!this.#data.has(type)) throw new DOMException(`There is no ${type}.`, 'NotFoundError');
    const value = await this.#data.get(type);
    return value instanceof Blob ? value : new Blob([`${value}`], { type });
  }
}

const isCustom = (type: string) => type.startsWith('web ');

/** A custom format may be any bytes, so each travels as one character. */
const toText = (bytes: Uint8Array) => Array.from(bytes, (it) => String.fromCharCode(it)).join('');
const toBytes = (text: string) => Uint8Array.from(text, (it) => it.charCodeAt(0));

export function read(): ClipboardItem[] {
  const { texts, picture } = call(Clipboard.read);
  const blobs = texts
    .filter(([type, text]) => SUPPORTED.test(type) && text)
    .map(([type, text]) => [type, new Blob([isCustom(type) ? toBytes(text) : text], { type })]);
  if (picture) blobs.push([PNG, new Blob([fileAt(picture, '')], { type: PNG })]);
  return blobs.length > 0 ? [new ClipboardItem(Object.fromEntries(blobs) as never)] : [];
}

export async function write(items: Iterable<unknown>): Promise<void> {
  const [item, other] = items;
  if (item === undefined) return;
  if (!(item instanceof ClipboardItem)) throw new TypeError('Only a ClipboardItem can be written.');
  if (other) throw new DOMException('The clipboard holds one item.', 'NotAllowedError');
  const texts: [string, string][] = [];
  let picture: Uint8Array | undefined;
  for (const type of item.types) {
    if (!SUPPORTED.test(type))
      throw new DOMException(`The clipboard cannot hold ${type}.`, 'NotAllowedError');
    const blob = await item.getType(type);
    if (type === PNG) picture = await blob.bytes();
    else texts.push([type, isCustom(type) ? toText(await blob.bytes()) : await blob.text()]);
  }
  if (picture && PNG_SIGNATURE.some((byte, at) => picture[at] !== byte))
    throw new DOMException('The picture is not a PNG.', 'DataError');
  call(Clipboard.write, 'clipboard', texts, picture);
}
