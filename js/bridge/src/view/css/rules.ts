// The objects for a sheet's rules. Each keeps its text, and reads what is inside it on demand.
import { DOMException } from '../../base/exception.ts';
import { constants } from '../../base/webidl.ts';
import { Css, type Nesting, type RuleText } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { TextDeclaration } from './declaration.ts';
import type { CSSStyleSheet } from './sheet.ts';

type Parent = CSSRule | CSSStyleSheet;

/** A live list of rules. It is an array, which gives it its indexes and its iterator. */
export class CSSRuleList extends Array<CSSRule> {
  static override readonly [Symbol.species] = Array;

  item(index: number): CSSRule | null {
    return this[index] ?? null;
  }
}

/** The declarations and the rules in some text. */
export function readContents(text: string, nesting: Nesting, parent: Parent) {
  const found = call(Css.contents, text, nesting);
  const rules = new CSSRuleList();
  for (const rule of found.rules) {
    const kind = rule.name === 'layer' && rule.body === null ? 'layers' : rule.name;
    rules.push(new (nesting === 'keyframes' ? CSSKeyframeRule : CLASSES[kind]!)(rule, parent));
  }
  return { declarations: found.declarations, rules };
}

function checkIndex(index: number, last: number): void {
  if (index <= last) return;
  throw new DOMException(`The index ${index} is past the last rule.`, 'IndexSizeError');
}

export function insertInto(list: CSSRuleList, index: number, rules: CSSRuleList): CSSRule {
  checkIndex(index, list.length);
  if (rules.length !== 1) throw new DOMException('The rule is invalid.', 'SyntaxError');
  list.splice(index, 0, rules[0]!);
  return rules[0]!;
}

export function deleteFrom(list: CSSRuleList, index: number): void {
  checkIndex(index, list.length - 1);
  list.splice(index, 1)[0]!.$_parent = null;
}

export class CSSRule {
  $_written: RuleText;
  $_parent: Parent | null;
  $_opened?: ReturnType<typeof readContents>;
  $_style?: RuleStyle;

  constructor(written: RuleText, parent: Parent) {
    this.$_written = written;
    this.$_parent = parent;
  }

  get type(): number {
    return TYPES[this.$_written.name.replace('-webkit-', '')] ?? 0;
  }

  get parentRule(): CSSRule | null {
    return this.$_parent instanceof CSSRule ? this.$_parent : null;
  }

  get parentStyleSheet(): CSSStyleSheet | null {
    return this.$_parent instanceof CSSRule ? this.$_parent.parentStyleSheet : this.$_parent;
  }

  get cssText(): string {
    if (this.$_written.body === null) return this.$_source;
    const { declarations, rules } = this.$_contents;
    const own = this.$_holdsProperties
      ? styleOf(this).cssText
      : declarations.replaceAll(';', '; ').trim();
    if (rules.length === 0) return `${this.$_head} { ${own && `${own} `}}`;
    const lines = [own, ...rules.map((rule) => rule.cssText)].filter(Boolean);
    return `${this.$_head} {\n  ${lines.join('\n  ')}\n}`;
  }

  get $_head(): string {
    const { name, prelude } = this.$_written;
    return name ? `@${name} ${prelude}`.trim() : prelude;
  }

  get $_holdsProperties(): boolean {
    return !/^(font-face|property|page)$/.test(this.$_written.name);
  }

  get $_nesting(): Nesting {
    const { name } = this.$_written;
    if (name.endsWith('keyframes')) return 'keyframes';
    return !name || !this.$_holdsProperties ? 'style' : (this.parentRule?.$_nesting ?? 'sheet');
  }

  get $_contents() {
    return (this.$_opened ??= readContents(this.$_written.body ?? '', this.$_nesting, this));
  }

  /** The text that the engine gets, which is as written until the rule is edited. */
  get $_source(): string {
    const { body } = this.$_written;
    return body === null ? `${this.$_head};` : `${this.$_head}{${body}}`;
  }

  $_childChanged(): void {
    const { declarations, rules } = this.$_contents;
    this.$_written.body = declarations + rules.map((rule) => rule.$_source).join('');
    this.$_parent?.$_childChanged(this);
  }
}

const TYPES: Record<string, number> = {
  '': 1,
  import: 3,
  media: 4,
  'font-face': 5,
  page: 6,
  keyframes: 7,
  supports: 12,
};
constants(CSSRule, {
  STYLE_RULE: 1,
  IMPORT_RULE: 3,
  MEDIA_RULE: 4,
  FONT_FACE_RULE: 5,
  PAGE_RULE: 6,
  KEYFRAMES_RULE: 7,
  KEYFRAME_RULE: 8,
  SUPPORTS_RULE: 12,
});

class RuleStyle extends TextDeclaration {
  readonly #rule: CSSRule;

  constructor(rule: CSSRule) {
    super();
    this.#rule = rule;
  }

  override get parentRule(): CSSRule {
    return this.#rule;
  }

  get $_text(): string {
    return this.#rule.$_contents.declarations;
  }

  set $_text(text: string) {
    this.#rule.$_contents.declarations = text;
    this.#rule.$_childChanged();
  }
}

function styleOf(rule: CSSRule): RuleStyle {
  return (rule.$_style ??= new RuleStyle(rule));
}

export class CSSGroupingRule extends CSSRule {
  get cssRules(): CSSRuleList {
    return this.$_contents.rules;
  }

  insertRule(text: string, index = 0): number {
    insertInto(this.cssRules, index >>> 0, readContents(`${text}`, this.$_nesting, this).rules);
    this.$_childChanged();
    return index;
  }

  deleteRule(index: number): void {
    deleteFrom(this.cssRules, index >>> 0);
    this.$_childChanged();
  }
}

export class CSSStyleRule extends CSSGroupingRule {
  get selectorText(): string {
    return this.$_written.prelude;
  }

  set selectorText(text: string) {
    const { rules } = readContents(`${text}{}`, this.parentRule?.$_nesting ?? 'sheet', this);
    if (rules.length !== 1 || rules[0]!.type !== 1) return;
    this.$_written.prelude = rules[0]!.$_written.prelude;
    this.$_parent?.$_childChanged(this);
  }

  get style(): TextDeclaration {
    return styleOf(this);
  }

  set style(text: string) {
    styleOf(this).cssText = text;
  }
}

export class CSSConditionRule extends CSSGroupingRule {
  get conditionText(): string {
    return this.$_written.prelude;
  }
}

export class CSSMediaRule extends CSSConditionRule {
  get media(): MediaList {
    return new MediaList(this.conditionText);
  }
}

/** A list of media queries, for reading. */
export class MediaList extends Array<string> {
  static override readonly [Symbol.species] = Array;

  constructor(text: string) {
    super();
    this.push(
      ...text
        .split(',')
        .map((query) => query.trim())
        .filter(Boolean),
    );
    Object.freeze(this);
  }

  get mediaText(): string {
    return this.join(', ');
  }

  item(index: number): string | null {
    return this[index] ?? null;
  }
}

export class CSSSupportsRule extends CSSConditionRule {}
export class CSSContainerRule extends CSSConditionRule {}
export class CSSStartingStyleRule extends CSSGroupingRule {}
export class CSSFontFaceRule extends CSSRule {}
export class CSSPageRule extends CSSRule {}

export class CSSLayerBlockRule extends CSSGroupingRule {
  get name(): string {
    return this.$_written.prelude;
  }
}

export class CSSLayerStatementRule extends CSSRule {
  get nameList(): string[] {
    return this.$_written.prelude.split(',').map((name) => name.trim());
  }
}

export class CSSPropertyRule extends CSSRule {
  get name(): string {
    return this.$_written.prelude;
  }
}

export class CSSImportRule extends CSSRule {
  get href(): string {
    return /^(?:url\(\s*)?["']?([^"')]*)/i.exec(this.$_written.prelude)![1]!;
  }
}

export class CSSKeyframeRule extends CSSRule {
  override get type(): number {
    return 8;
  }

  get keyText(): string {
    return offsetsOf(this.$_written.prelude);
  }

  get style(): TextDeclaration {
    return styleOf(this);
  }
}

function offsetsOf(selector: string): string {
  const offsets = selector.toLowerCase().replaceAll('from', '0%').replaceAll('to', '100%');
  return offsets.trim().replace(/\s*,\s*/g, ', ');
}

export class CSSKeyframesRule extends CSSRule {
  get name(): string {
    return this.$_written.prelude;
  }

  get cssRules(): CSSRuleList {
    return this.$_contents.rules;
  }

  appendRule(text: string): void {
    this.cssRules.push(...readContents(`${text}`, 'keyframes', this).rules);
    this.$_childChanged();
  }

  findRule(selector: string): CSSRule | null {
    const wanted = offsetsOf(`${selector}`);
    return this.cssRules.findLast((rule) => offsetsOf(rule.$_written.prelude) === wanted) ?? null;
  }

  deleteRule(selector: string): void {
    const rule = this.findRule(selector);
    if (rule) deleteFrom(this.cssRules, this.cssRules.indexOf(rule));
    this.$_childChanged();
  }
}

const CLASSES: Record<string, typeof CSSRule> = {
  '': CSSStyleRule,
  '-webkit-keyframes': CSSKeyframesRule,
  container: CSSContainerRule,
  'font-face': CSSFontFaceRule,
  import: CSSImportRule,
  keyframes: CSSKeyframesRule,
  layer: CSSLayerBlockRule,
  layers: CSSLayerStatementRule,
  media: CSSMediaRule,
  page: CSSPageRule,
  property: CSSPropertyRule,
  'starting-style': CSSStartingStyleRule,
  supports: CSSSupportsRule,
};
