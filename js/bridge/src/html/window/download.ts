// Saves what a link with `download` leads to, where the user says.
// https://html.spec.whatwg.org/multipage/links.html#downloading-resources
import { debugHooks } from '../../base/debug-hooks.ts';
import { platform } from '../../base/platform.ts';
import { settings } from '../../host/host.ts';
import { Files } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { AbortController } from '../../web/abort.ts';
import { fetch, type Response } from '../../web/fetch/fetch.ts';
import { fs } from '../../web/files.ts';
import { dialog } from './dialogs.ts';

/** The usual extensions, of which a name that has none gets the one for its type. */
const EXTENSIONS = 'txt html css js json csv md xml pdf zip png jpg gif webp svg'.split(' ');
/** What some system does not allow in a name, and what would disguise one. */
const UNSAFE = /[\\/:*?"<>|\p{Cc}\p{Bidi_Control}]/gu;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** https://www.rfc-editor.org/rfc/rfc6266#section-4.3 */
function nameIn(disposition: string): string | undefined {
  const encoded = /;\s*filename\*\s*=\s*utf-8'[^']*'([^;\s]+)/i.exec(disposition)?.[1];
  const [, quoted, bare] =
    /;\s*filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]+))/i.exec(disposition) ?? [];
  return encoded ? unescaped(encoded) : (quoted?.replace(/\\(.)/g, '$1') ?? bare);
}

function suggestName(address: string, wanted: string, { headers }: Response): string {
  const inAddress = /^https?:\/\/[^?#]*\/([^?#]*)/.exec(address)?.[1] ?? '';
  const given = nameIn(headers.get('content-disposition') ?? '') || wanted || unescaped(inAddress);
  const name = given.replace(UNSAFE, '_').replace(/^[.\s]+|[.\s]+$/g, '') || 'download';
  if (name.includes('.')) return name;
  const essence = (type: string | null) => type?.split(';')[0]!.trim().toLowerCase();
  const type = essence(headers.get('content-type'));
  const extension = EXTENSIONS.find((it) => essence(call(Files.mediaType, `a.${it}`)) === type);
  return extension ? `${name}.${extension}` : name;
}

function downloadsFolder(): string | undefined {
  try {
    return fs.userDir('downloads');
  } catch {
    // The user has none, and the dialog starts where it likes.
    return undefined;
  }
}

async function save(address: string, wanted: string): Promise<void> {
  const transfer = new AbortController();
  const response = await fetch(address, { signal: transfer.signal });
  if (!response.ok) {
    transfer.abort();
    throw new Error(`${address} answered with ${response.status}`);
  }
  // It arrives while the user chooses.
  const content = response.bytes();
  content.catch(() => {});
  const name = suggestName(address, wanted, response);
  const taken = debugHooks.download?.(address, name, content);
  if (taken) return taken.finally(() => transfer.abort());
  const path = await dialog.save({ name, startIn: downloadsFolder() });
  if (path) await fs.promises.writeBytes(path, await content);
  else transfer.abort();
}

export function download(address: string, wanted: string): void {
  if (settings.engine === 'sandbox') return platform.console.warn('The sandbox cannot download.');
  save(address, wanted).catch(({ message }: Error) => {
    // The user must not be left thinking that the file is there.
    const text = `The download failed: ${message}`;
    platform.console.warn(text);
    return dialog.message(text, { level: 'error' });
  });
}
