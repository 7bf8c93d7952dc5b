// The objects for a sheet's rules. Each keeps its text, and reads what is inside it on demand.
import { DOMException } from '../../base/exception.ts';
import { accessor, constants } from '../../base/webidl.ts';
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

const NESTED_DECLARATIONS = '-declarations';

function namespacesOf(parent: Parent): string {
  return (parent instanceof CSSRule ? parent.parentStyleSheet : parent)?.$_namespaces ?? '';
}

/** The declarations and the rules in some text. */
export function readContents(text: string, nesting: Nesting, parent: Parent) {
  const found = call(Css.contents, text, nesting, namespacesOf(parent));
  const rules = new CSSRuleList();
  // Only a style rule has declarations of its own. In a group, they make a rule.
  if (found.declarations && parent instanceof CSSGroupingRule && parent.$_written.name) {
    found.rules.unshift({ name: NESTED_DECLARATIONS, prelude: '', body: found.declarations });
    found.declarations = '';
  }
  for (const rule of found.rules) {
    const kind = rule.name === 'layer' && rule.body === null ? 'layers' : rule.name;
    rules.push(new RULE_CLASSES[nesting === 'keyframes' ? 'keyframe' : kind]!(rule, parent));
  }
  return { declarations: found.declarations, rules, isWhole: found.isWhole };
}

function checkIndex(index: number, last: number): void {
  if (index <= last) return;
  throw new DOMException(`The index ${index} is past the last rule.`, 'IndexSizeError');
}

/** Imports come first in a sheet, and then namespaces. Only `@layer` statements may precede them. */
function rankOf({ $_written: { name, body } }: CSSRule): number {
  return body !== null ? 3 : ['layer', 'import', 'namespace'].indexOf(name);
}

function checkOrder(list: CSSRuleList, index: number, rule: CSSRule): void {
  const rank = rankOf(rule);
  const leads = (each: CSSRule) => rankOf(each) === 1 || rankOf(each) === 2;
  const fits =
    !(
      leads(rule) &&
      (rule.parentRule || list.slice(0, index).some((each) => rankOf(each) > rank))
    ) &&
    (index === list.length ||
      !list.slice(index).some((each) => leads(each) && rankOf(each) < rank));
  if (!fits) throw new DOMException('The rule cannot stand there.', 'HierarchyRequestError');
}

/** The other rules have been read with the namespaces as they are. */
function checkNamespaceChange(list: CSSRuleList, rule: CSSRule): void {
  if (rankOf(rule) !== 2 || list.every((each) => rankOf(each) < 3)) return;
  throw new DOMException('The sheet has rules that may use the namespace.', 'InvalidStateError');
}

/** https://drafts.csswg.org/cssom/#parse-a-css-rule */
export function readRule(text: string, nesting: Nesting, parent: Parent): CSSRule {
  if (text === undefined) throw new TypeError('insertRule takes a rule.');
  const { rules, declarations, isWhole } = readContents(`${text}`, nesting, parent);
  if (declarations && rules.length === 0)
    rules.push(
      new CSSNestedDeclarations(
        { name: NESTED_DECLARATIONS, prelude: '', body: declarations },
        parent,
      ),
    );
  const [rule] = rules;
  const isEmpty = rule instanceof CSSNestedDeclarations && rule.$_declarations.length === 0;
  if (rules.length === 1 && isWhole && !isEmpty) return rule!;
  throw new DOMException('The rule is invalid.', 'SyntaxError');
}

export function insertInto(list: CSSRuleList, index: number, read: () => CSSRule): CSSRule {
  checkIndex(index, list.length);
  const rule = read();
  checkOrder(list, index, rule);
  checkNamespaceChange(list, rule);
  list.splice(index, 0, rule);
  return rule;
}

export function deleteFrom(list: CSSRuleList, index: number): void {
  checkIndex(index, list.length - 1);
  checkNamespaceChange(list, list[index]!);
  list.splice(index, 1)[0]!.$_parent = null;
}

export class CSSRule {
  $_written: RuleText;
  $_parent: Parent | null;
  $_opened?: { declarations: string; rules: CSSRuleList };
  $_style?: TextDeclaration;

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
    const head = this.$_serializedHead;
    if (this.$_written.body === null) return `${head};`;
    const [own, { rules }] = [this.$_declarations.cssText, this.$_contents];
    const isGroup = !!this.$_written.name && this instanceof CSSGroupingRule;
    if (rules.length === 0 && !isGroup) return `${head} { ${own && `${own} `}}`;
    const lines = [own, ...rules.map((rule) => rule.cssText)].filter(Boolean);
    return `${head} {${lines.map((line) => `\n  ${line}`).join('')}\n}`;
  }

  /** The standard has it do nothing. */
  set cssText(_text: string) {}

  /** What stands before the block, as `cssText` writes it. */
  get $_serializedHead(): string {
    return this.$_head;
  }

  get $_declarations(): TextDeclaration {
    return (this.$_style ??= new RuleStyle(this));
  }

  $_setPrelude(prelude: string): void {
    this.$_written.prelude = prelude;
    this.$_parent?.$_childChanged(this);
  }

  get $_head(): string {
    const { name, prelude } = this.$_written;
    return name ? `@${name} ${prelude}`.trim() : prelude;
  }

  get $_nesting(): Nesting {
    const isGroup = !!this.$_written.name && this instanceof CSSGroupingRule;
    return isGroup ? (this.parentRule?.$_nesting ?? 'sheet') : 'style';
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
  namespace: 10,
  'counter-style': 11,
  supports: 12,
  'font-feature-values': 14,
};
constants(CSSRule, {
  STYLE_RULE: 1,
  CHARSET_RULE: 2,
  IMPORT_RULE: 3,
  MEDIA_RULE: 4,
  FONT_FACE_RULE: 5,
  PAGE_RULE: 6,
  KEYFRAMES_RULE: 7,
  KEYFRAME_RULE: 8,
  MARGIN_RULE: 9,
  NAMESPACE_RULE: 10,
  COUNTER_STYLE_RULE: 11,
  SUPPORTS_RULE: 12,
  FONT_FEATURE_VALUES_RULE: 14,
});

export class RuleStyle extends TextDeclaration {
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

/** Gives a class of rules its `style`. */
export function addStyle(type: typeof CSSRule): void {
  accessor(
    type.prototype,
    'style',
    function () {
      return this.$_declarations;
    },
    function (text: string) {
      this.$_declarations.cssText = text;
    },
  );
}

export class CSSGroupingRule extends CSSRule {
  get cssRules(): CSSRuleList {
    return this.$_contents.rules;
  }

  insertRule(text: string, index = 0): number {
    insertInto(this.cssRules, index >>> 0, () => readRule(text, this.$_nesting, this));
    this.$_childChanged();
    return index >>> 0;
  }

  deleteRule(index: number): void {
    deleteFrom(this.cssRules, index >>> 0);
    this.$_childChanged();
  }
}

export class CSSStyleRule extends CSSGroupingRule {
  declare readonly style: TextDeclaration;

  get selectorText(): string {
    return this.$_serialize(this.$_written.prelude) ?? this.$_written.prelude;
  }

  set selectorText(text: string) {
    const written = this.$_serialize(`${text}`);
    if (written !== null) this.$_setPrelude(written);
  }

  override get $_serializedHead(): string {
    return this.selectorText;
  }

  $_serialize(selector: string): string | null {
    const parent = this.parentRule;
    const written = call(
      Css.serializeSelector,
      selector,
      parent?.$_nesting === 'style',
      namespacesOf(this),
    );
    // Directly inside `@scope`, a selector that starts from the root is written without it.
    return written && parent?.$_written.name === 'scope' && !selector.includes('&')
      ? written.replace(/(^|, )& /g, '$1')
      : written;
  }
}
addStyle(CSSStyleRule);

/** https://drafts.csswg.org/css-nesting-1/#the-cssnestrule */
export class CSSNestedDeclarations extends CSSRule {
  override get cssText(): string {
    return this.$_declarations.cssText;
  }

  override set cssText(_text: string) {}

  override get $_source(): string {
    return `${this.$_written.body};`;
  }
}
addStyle(CSSNestedDeclarations);

/** By the name after `@`. at-rules.ts adds the rest. */
export const RULE_CLASSES: Record<string, typeof CSSRule> = {
  '': CSSStyleRule,
  [NESTED_DECLARATIONS]: CSSNestedDeclarations,
};
