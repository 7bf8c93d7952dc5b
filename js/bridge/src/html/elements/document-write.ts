// `document.open`, `write` and `close`, which only a debugger's client may use on the page's own.
// https://html.spec.whatwg.org/multipage/dynamic-markup-insertion.html
import { debugHooks } from '../../base/debug-hooks.ts';
import { DOMException } from '../../base/exception.ts';
import { type Document, document } from '../../dom/document.ts';
import { replaceAll } from '../../dom/mutation.ts';
import { parsePage } from '../../dom/parse.ts';

/** What has been written to each open document. The parser keeps no state, so it reads it all again. */
const written = new WeakMap<Document, string>();

export function open(target: Document): Document {
  if (target === document && !debugHooks.pageOpening?.())
    throw new DOMException("The page's own document cannot be written to.", 'NotSupportedError');
  if (target.$_contentType !== 'text/html')
    throw new DOMException('Only an HTML document can be written to.', 'InvalidStateError');
  written.set(target, '');
  replaceAll(target, null);
  return target;
}

export function write(target: Document, text: string): void {
  if (!written.has(target)) open(target);
  written.set(target, written.get(target)! + text);
  replaceAll(
    target,
    parsePage(written.get(target)!, target, !!(target.$_frame ?? target.$_declaresShadows)),
  );
}

export function close(target: Document): void {
  if (written.get(target) === '') write(target, '');
  if (!written.delete(target)) return;
  if (target === document) debugHooks.pageWritten?.();
  else target.$_frame?.documentClosed();
}
