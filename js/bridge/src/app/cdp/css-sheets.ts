// The page's style sheets as a client knows them: each with an id, and a text that can be edited.
import type { Protocol } from 'devtools-protocol';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { isElement, rootOf, visitAcrossShadows } from '../../dom/tree.ts';
import { sheetOf } from '../../view/css/sheet-owners.ts';
import type { CSSStyleSheet } from '../../view/css/sheet.ts';
import { Source, type Span } from './css-source.ts';
import { editAttribute } from './dom-edits.ts';
import { idFor, nodeWithId } from './dom-tree.ts';
import { FIRST_ID, frameId } from './frame.ts';
import { edit } from './history.ts';
import { broadcast, fail, perSession, type Session } from './session.ts';

/** A sheet, or an element's `style` attribute. */
export interface Editable {
  id: string;
  source: Source;
  origin: Protocol.CSS.StyleSheetOrigin;
}

const INLINE = 'inline.';
const SOURCE_MAP = /\/\*[#@] sourceMappingURL=(\S+)\s*\*\//;

const known = new Map<CSSStyleSheet, Editable>();
const sentTo = perSession(() => new Set<string>());
const inspectorSheets = new WeakSet<Node>();
let lastId = FIRST_ID;

function allSheets(): Set<CSSStyleSheet> {
  const sheets = new Set<CSSStyleSheet>();
  visitAcrossShadows(document, (node) => {
    for (const sheet of node.$_rare?.adoptedSheets ?? []) sheets.add(sheet);
    if (!isElement(node) || !/^(style|link)$/.test(node.localName)) return;
    const sheet = !Reflect.get(rootOf(node), '$_userAgent') && sheetOf(node);
    if (sheet) sheets.add(sheet);
  });
  return sheets;
}

function headerOf(sheet: CSSStyleSheet, editable: Editable): Protocol.CSS.CSSStyleSheetHeader {
  const { id, source, origin } = editable;
  const { ownerNode: owner, href } = sheet;
  // Vite names the file that a sheet of its own comes from.
  const file = owner?.getAttribute('data-vite-dev-id')?.split('?')[0];
  const [endLine, endColumn] = source.placeOf(source.text.length);
  return {
    styleSheetId: id,
    ...{ frameId, origin, startLine: 0, startColumn: 0, endLine, endColumn },
    sourceURL: href ?? file ?? '',
    hasSourceURL: !!file,
    sourceMapURL: SOURCE_MAP.exec(source.text)?.[1],
    title: sheet.title ?? '',
    ownerNode: owner ? idFor(owner) : undefined,
    disabled: sheet.disabled,
    isInline: false,
    isMutable: !href,
    isConstructed: !owner,
    length: source.text.length,
  };
}

/** Brings the list up to date, and tells these sessions what has changed. */
export function syncSheets(sessions: Session[]): Editable[] {
  const present = allSheets();
  for (const [sheet, { id }] of known) {
    if (present.has(sheet)) continue;
    known.delete(sheet);
    for (const session of sessions)
      if (sentTo(session).delete(id)) session.emit('CSS.styleSheetRemoved', { styleSheetId: id });
  }
  return [...present].map((sheet) => {
    const origin =
      sheet.ownerNode && inspectorSheets.has(sheet.ownerNode) ? 'inspector' : 'regular';
    const text = sheet.$_source;
    const editable = known.get(sheet) ?? { id: `${++lastId}`, source: new Source(text), origin };
    known.set(sheet, editable);
    if (editable.source.text !== text) noteChange(editable, text);
    for (const session of sessions) {
      if (session.isRestoring || sentTo(session).has(editable.id)) continue;
      sentTo(session).add(editable.id);
      session.emit('CSS.styleSheetAdded', { header: headerOf(sheet, editable) });
    }
    return editable;
  });
}

export const forgetSheets = (session: Session) => sentTo(session).clear();

function noteChange(editable: Editable, text: string): void {
  editable.source = new Source(text);
  broadcast('CSS.styleSheetChanged', { styleSheetId: editable.id });
}

export function inlineStyleOf(element: Element): Editable {
  const source = new Source(element.getAttribute('style') ?? '');
  return { id: INLINE + idFor(element), source, origin: 'regular' };
}

const ownerOf = (id: string) => nodeWithId(Number(id.slice(INLINE.length))) as Element;

function entryWithId(id: string): [CSSStyleSheet, Editable] {
  return (
    [...known].find(([, each]) => each.id === id) ?? fail('No style sheet with given id found')
  );
}

export const editableWithId = (id: string): Editable =>
  id.startsWith(INLINE) ? inlineStyleOf(ownerOf(id)) : entryWithId(id)[1];

/** Replaces a span of the text, and returns the sheet as it then is. */
export function rewrite(id: string, { start, end }: Span, inserted: string): Editable {
  const old = editableWithId(id).source.text;
  const text = old.slice(0, start) + inserted + old.slice(end);
  if (id.startsWith(INLINE)) editAttribute(ownerOf(id), 'style', text);
  else {
    const [sheet, editable] = entryWithId(id);
    const set = (to: string) => () => noteChange(editable, (sheet.$_source = to));
    edit(set(text), set(old));
  }
  return editableWithId(id);
}

/** Adds the sheet that holds the rules which the user makes, as Chromium does, in an element. */
export function addInspectorSheet(sessions: Session[]): string {
  const style = document.createElement('style');
  inspectorSheets.add(style);
  (document.head ?? document.documentElement ?? fail('The page is empty')).append(style);
  syncSheets(sessions);
  return known.get(sheetOf(style)!)!.id;
}
