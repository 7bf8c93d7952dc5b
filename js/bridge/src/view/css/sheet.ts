// `CSSStyleSheet`: the sheets of elements, constructed ones, and adopting the latter.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import { IndexedList } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { idOf } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { childText } from '../../dom/tree.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { Css, type SheetEdit, type SheetOwner } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { type CSSRule, CSSRuleList, deleteFrom, insertInto, readContents } from './rules.ts';
import { type MediaList, mediaList } from './media-list.ts';

export * from './at-rules.ts';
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
  ownerNode: Element | null = null;
  readonly ownerRule = null;
  readonly parentStyleSheet = null;
  #text = '';
  #rules?: CSSRuleList;
  #isEdited = false;
  #isRewritten = false;
  #disabled = false;
  #media?: MediaList;
  /** The media of a constructed sheet, which the engine gets as a rule around each of its rules. */
  #ownMedia = '';

  constructor(options?: { disabled?: boolean; media?: unknown } | null) {
    super();
    this.$_owner = { constructed: this.$_number };
    abandoned.register(this, this.$_number);
    if (options?.disabled) this.disabled = true;
    if (options?.media) this.media = `${options.media as string}`;
  }

  /** The sheet of a connected `style` or `link` element, unless it has none. */
  static $_of(element: Element): CSSStyleSheet | null {
    const node = idOf(element);
    const text = element.localName === 'style' ? childText(element) : query(Css.sheetText, node);
    if (text === null) return null;
    const sheet = new CSSStyleSheet();
    sheet.$_owner = { element: node };
    sheet.ownerNode = element;
    sheet.#text = text;
    return sheet;
  }

  /** Parts it from its element, whose text counts again. */
  $_release(): void {
    if (idOf(this.ownerNode!) && (this.#isEdited || this.#isRewritten || this.#disabled))
      this.#send('reset');
    this.$_owner = this.ownerNode = null;
  }

  /** The text that the engine has. A debugger edits it whole, with its comments and spacing. */
  get $_source(): string {
    return this.#isEdited ? this.cssRules.map((rule) => rule.$_source).join('\n') : this.#text;
  }

  set $_source(text: string) {
    [this.#text, this.#rules, this.#isEdited, this.#isRewritten] = [text, undefined, false, true];
    this.#send({ replace: [text] });
  }

  get href(): string | null {
    const link = this.ownerNode;
    return link?.localName === 'link' ? resolveUrl(link, getAttribute(link, 'href') ?? '') : null;
  }

  get title(): string | null {
    return (this.ownerNode && getAttribute(this.ownerNode, 'title')) || null;
  }

  get media(): MediaList {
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
    const { rules } = readContents(`${text}`, 'sheet', this);
    if (!this.ownerNode && rules[0]?.$_written.name === 'import')
      throw new DOMException('A constructed sheet takes no @import.', 'SyntaxError');
    this.#splice(index >>> 0, 0, [insertInto(this.cssRules, index >>> 0, rules)]);
    return index >>> 0;
  }

  deleteRule(index: number): void {
    deleteFrom(this.cssRules, index >>> 0);
    this.#splice(index >>> 0, 1, []);
  }

  addRule(selector: string, block = '', index = this.cssRules.length): number {
    this.insertRule(`${selector} { ${block} }`, index);
    return -1;
  }

  removeRule(index = 0): void {
    this.deleteRule(index);
  }

  replaceSync(text: string): void {
    if (!this.$_owner || 'element' in this.$_owner) {
      throw new DOMException('Only a constructed sheet can be replaced.', 'NotAllowedError');
    }
    const { rules } = readContents(`${text}`, 'sheet', this);
    const list = (this.#rules ??= new CSSRuleList());
    list.length = 0;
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
    return rules.map(({ $_source }) => (media ? `@media ${media}{${$_source}}` : $_source));
  }

  #send(change: SheetEdit): void {
    if (this.$_owner) edit(this.$_owner, change);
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

/** The array behind `adoptedStyleSheets`, whose changes take effect. */
export function adoptedSheets(root: Node): CSSStyleSheet[] {
  return ((root.$_rare ??= {}).adoptedSheets ??= new Proxy<CSSStyleSheet[]>([], {
    set(sheets, key, value: unknown) {
      if (key !== 'length' && !(value instanceof CSSStyleSheet && !value.ownerNode)) {
        throw new DOMException('Only a constructed sheet can be adopted.', 'NotAllowedError');
      }
      markAdoptedSheetsChanged(root);
      return Reflect.set(sheets, key, value);
    },
  }));
}
