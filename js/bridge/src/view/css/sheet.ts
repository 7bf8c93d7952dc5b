// `CSSStyleSheet`: the sheets of elements, constructed ones, and adopting the latter.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import { parseUrl } from '../../web/address.ts';
import { IndexedList } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { idOf } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { childText, rootOf } from '../../dom/tree.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { Css, type SheetEdit, type SheetOwner } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import {
  type CSSRule,
  CSSRuleList,
  deleteFrom,
  insertInto,
  readContents,
  readRule,
} from './rules.ts';
import type { CSSImportRule } from './leading-rules.ts';
import { type MediaList, mediaList } from './media-list.ts';

export * from './at-rules.ts';
export * from './leading-rules.ts';
export { MediaList } from './media-list.ts';
export * from './rules.ts';

export class StyleSheetList extends IndexedList<CSSStyleSheet> {}

let constructed = 0;

function edit(owner: SheetOwner, change: SheetEdit): void {
  query(Css.editSheet, owner, change);
  requestFrame();
}

const abandoned = new FinalizationRegistry((number: number) =>
  edit({ constructed: number }, 'reset'),
);

export abstract class StyleSheet {
  get type(): string {
    return 'text/css';
  }
}

export class CSSStyleSheet extends StyleSheet {
  /** Null once the sheet has left its element. */
  $_owner: SheetOwner | null;
  readonly $_number = ++constructed;
  /** Whether script has made it, rather than an element or an `@import`. */
  $_isConstructed = true;
  /** What its addresses are resolved against. */
  $_baseUrl = document.baseURI;
  #ownerNode: Element | null = null;
  #ownerRule: CSSImportRule | null = null;
  #href: string | null = null;
  #text = '';
  #rules?: CSSRuleList;
  #isEdited = false;
  #isRewritten = false;
  #disabled = false;
  #media?: MediaList;
  /** The media of a constructed sheet, which the engine gets as a rule around each of its rules. */
  #ownMedia = '';

  constructor(options?: { disabled?: boolean; media?: unknown; baseURL?: string | null } | null) {
    super();
    this.$_owner = { constructed: this.$_number };
    abandoned.register(this, this.$_number);
    if (options?.baseURL) {
      const base = parseUrl(`${options.baseURL}`, document.baseURI)?.href;
      if (!base) throw new DOMException('The base is not a valid URL.', 'NotAllowedError');
      this.#send({ base: (this.$_baseUrl = base) });
    }
    if (options?.disabled) this.disabled = true;
    if (options?.media) this.media = `${options.media as string}`;
  }

  /** The sheet of a connected `style` or `link` element, unless it has none. */
  static $_of(element: Element): CSSStyleSheet | null {
    const node = idOf(element);
    const isStyle = element.localName === 'style';
    if (isStyle && !/^(text\/css)?$/i.test(getAttribute(element, 'type') ?? '')) return null;
    const text = isStyle ? childText(element) : node ? query(Css.sheetText, node) : null;
    if (text === null) return null;
    const sheet = new CSSStyleSheet();
    sheet.$_owner = node ? { element: node } : null;
    [sheet.#ownerNode, sheet.#text, sheet.$_isConstructed] = [element, text, false];
    if (!isStyle)
      sheet.$_baseUrl = sheet.#href = resolveUrl(element, getAttribute(element, 'href')!);
    return sheet;
  }

  /** The sheet that one of its rules imports. */
  $_imported(rule: CSSImportRule, url: string, text: string): CSSStyleSheet {
    const sheet = new CSSStyleSheet();
    [sheet.$_owner, sheet.$_isConstructed, sheet.$_baseUrl] = [null, false, url];
    [sheet.#ownerRule, sheet.#href, sheet.#text] = [rule, url, text];
    return sheet;
  }

  /** Its `@namespace` rules, by which its selectors are read. */
  get $_namespaces(): string {
    let text = '';
    for (const rule of this.#rules ?? []) {
      if (rule.$_written.body !== null) break;
      if (rule.$_written.name === 'namespace') text += rule.$_source;
    }
    return text;
  }

  get ownerNode(): Element | null {
    return this.#ownerNode;
  }

  get ownerRule(): CSSImportRule | null {
    return this.#ownerRule;
  }

  get parentStyleSheet(): CSSStyleSheet | null {
    return this.#ownerRule?.parentStyleSheet ?? null;
  }

  /** Parts it from its element, whose text counts again. */
  $_release(): void {
    if (idOf(this.ownerNode!) && (this.#isEdited || this.#isRewritten || this.#disabled))
      this.#send('reset');
    this.$_owner = this.#ownerNode = null;
  }

  /** The text that the engine has. A debugger edits it whole, with its comments and spacing. */
  get $_source(): string {
    return this.#isEdited ? this.cssRules.map((rule) => rule.$_source).join('\n') : this.#text;
  }

  set $_source(text: string) {
    [this.#text, this.#rules, this.#isEdited, this.#isRewritten] = [text, undefined, false, true];
    this.#send({ replace: [text] });
  }

  /** The text that stands in for its element's, once script has changed or disabled it. */
  get $_changedText(): string | undefined {
    return this.#disabled ? '' : this.#isEdited ? this.$_source : undefined;
  }

  get href(): string | null {
    return this.#href;
  }

  get title(): string | null {
    const owner = this.#ownerNode;
    return (owner && !rootOf(owner).$_host && getAttribute(owner, 'title')) || null;
  }

  get media(): MediaList {
    if (this.#ownerRule) return this.#ownerRule.media;
    const read = () => (this.ownerNode && getAttribute(this.ownerNode, 'media')) ?? this.#ownMedia;
    return (this.#media ??= mediaList(read, (text) => {
      if (this.ownerNode) return setAttribute(this.ownerNode, 'media', text);
      this.#ownMedia = text;
      this.#sendAll();
    }));
  }

  set media(text: string) {
    this.media.mediaText = text;
  }

  get disabled(): boolean {
    return this.#disabled;
  }

  set disabled(disabled: boolean) {
    this.#send({ disable: (this.#disabled = !!disabled) });
  }

  get cssRules(): CSSRuleList {
    return (this.#rules ??= readContents(this.#text, 'sheet', this).rules);
  }

  get rules(): CSSRuleList {
    return this.cssRules;
  }

  insertRule(text: string, index = 0): number {
    const read = () => {
      const rule = readRule(text, 'sheet', this);
      if (!this.$_isConstructed || rule.$_written.name !== 'import') return rule;
      throw new DOMException('A constructed sheet takes no @import.', 'SyntaxError');
    };
    this.#splice(index >>> 0, 0, [insertInto(this.cssRules, index >>> 0, read)]);
    return index >>> 0;
  }

  deleteRule(index: number): void {
    if (index === undefined) throw new TypeError('deleteRule takes an index.');
    deleteFrom(this.cssRules, index >>> 0);
    this.#splice(index >>> 0, 1, []);
  }

  addRule(selector = 'undefined', block = 'undefined', index = this.cssRules.length): number {
    this.insertRule(`${selector} { ${block} }`, index);
    return -1;
  }

  removeRule(index = 0): void {
    this.deleteRule(index);
  }

  replaceSync(text: string): void {
    if (!this.$_isConstructed) {
      throw new DOMException('Only a constructed sheet can be replaced.', 'NotAllowedError');
    }
    const list = (this.#rules ??= new CSSRuleList());
    for (const old of list.splice(0)) old.$_parent = null;
    const { rules } = readContents(`${text}`, 'sheet', this);
    for (const rule of rules) if (rule.$_written.name !== 'import') list.push(rule);
    this.#sendAll();
  }

  async replace(text: string): Promise<this> {
    this.replaceSync(text);
    return this;
  }

  $_childChanged(rule: CSSRule): void {
    const index = this.cssRules.indexOf(rule);
    if (index >= 0) this.#splice(index, 1, [rule]);
  }

  #splice(index: number, count: number, inserted: CSSRule[]): void {
    if (this.#isEdited) this.#send({ splice: [index, count, this.#sources(inserted)] });
    else this.#sendAll();
  }

  #sendAll(): void {
    this.#isEdited = true;
    this.#send({ replace: this.#sources(this.cssRules) });
  }

  #sources(rules: CSSRule[]): string[] {
    const media = this.#ownMedia;
    return rules.map(({ $_source, $_written }) =>
      media && $_written.body !== null ? `@media ${media}{${$_source}}` : $_source,
    );
  }

  #send(change: SheetEdit): void {
    if (this.$_owner) edit(this.$_owner, change);
    else if (this.#ownerNode) this.#ownerNode.$_document.$_frame?.documentChanged();
    else this.#ownerRule?.$_replaceSheet(this.#href!, this.#disabled ? '' : this.$_source);
  }
}

declare module '../../dom/node.ts' {
  interface RareData {
    adoptedSheets?: CSSStyleSheet[];
  }
}

/** Documents and shadow roots whose list the engine has yet to hear of. */
const unsent = new Set<Node>();

/** Has a root's adopted sheets sent with the next flush. */
export function markAdoptedSheetsChanged(root: Node): void {
  unsent.add(root);
  requestFrame();
}

beforeFlush(() => {
  if (unsent.size === 0) return;
  const roots = [...unsent];
  unsent.clear();
  for (const root of roots) {
    const sheets = adoptedSheets(root).map((sheet) => sheet.$_number);
    if (idOf(root)) query(Css.adopt, idOf(root), sheets);
  }
});

export function checkAdoptable(sheet: unknown, root: Node): void {
  if (!(sheet instanceof CSSStyleSheet)) throw new TypeError('Only a sheet can be adopted.');
  if (sheet.$_isConstructed && !root.$_document.$_frame) return;
  throw new DOMException('Only a sheet that this page has made can be adopted.', 'NotAllowedError');
}

/** The array behind `adoptedStyleSheets`, whose changes take effect. */
export function adoptedSheets(root: Node): CSSStyleSheet[] {
  return ((root.$_rare ??= {}).adoptedSheets ??= new Proxy<CSSStyleSheet[]>([], {
    set(sheets, key, value: unknown) {
      if (typeof key === 'string' && /^\d+$/.test(key)) checkAdoptable(value, root);
      markAdoptedSheetsChanged(root);
      return Reflect.set(sheets, key, value);
    },
  }));
}
