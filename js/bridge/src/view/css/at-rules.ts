// The objects for at-rules.
import { DOMException } from '../../base/exception.ts';
import { accessor, asciiLower, stringOrEmpty } from '../../base/webidl.ts';
import { Css, type Nesting } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { cssName, type TextDeclaration } from './declaration.ts';
import { type MediaList, mediaList } from './media-list.ts';
import {
  addStyle,
  CSSGroupingRule,
  CSSRule,
  type CSSRuleList,
  deleteFrom,
  readContents,
  RULE_CLASSES,
  RuleStyle,
} from './rules.ts';
import { BALANCED, quote, unquote } from './text.ts';

export class CSSConditionRule extends CSSGroupingRule {
  get conditionText(): string {
    return this.$_written.prelude;
  }
}

export class CSSMediaRule extends CSSConditionRule {
  #media?: MediaList;

  get media(): MediaList {
    return (this.#media ??= mediaList(
      () => this.$_written.prelude,
      (text) => this.$_setPrelude(text),
    ));
  }

  set media(text: string) {
    this.media.mediaText = text;
  }

  override get conditionText(): string {
    return this.media.mediaText;
  }

  override get $_serializedHead(): string {
    return `@media ${this.conditionText}`;
  }
}

export class CSSSupportsRule extends CSSConditionRule {}
export class CSSStartingStyleRule extends CSSGroupingRule {}

export class CSSContainerRule extends CSSConditionRule {
  get containerName(): string {
    return /^(?!not\b)[^\s(]+(?=\s|$)/i.exec(this.conditionText)?.[0] ?? '';
  }

  get containerQuery(): string {
    return this.conditionText.slice(this.containerName.length).trim();
  }
}

export class CSSScopeRule extends CSSGroupingRule {
  get start(): string | null {
    return new RegExp(`^${BALANCED}`).exec(this.$_written.prelude)?.[1]!.trim() ?? null;
  }

  get end(): string | null {
    const limit = new RegExp(String.raw`(?:^|\))\s*to\s*${BALANCED}$`, 'i');
    return limit.exec(this.$_written.prelude)?.[1]!.trim() ?? null;
  }

  override get $_nesting(): Nesting {
    return 'style';
  }
}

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

/** The block of a rule that holds descriptors and not properties. Values stay as they were written. */
class Descriptors extends RuleStyle {
  $_all(): Map<string, string> {
    return new Map(call(Css.descriptors, this.$_text));
  }

  $_keep(descriptors: Iterable<[string, string]>): void {
    this.$_text = [...descriptors].map(([name, value]) => `${name}: ${value};`).join(' ');
  }

  override get cssText(): string {
    return [...this.$_all()].map(([name, value]) => `${name}: ${value};`).join(' ');
  }

  override set cssText(text: string) {
    this.$_keep(call(Css.descriptors, stringOrEmpty(text)));
  }

  override $_names(): string[] {
    return [...this.$_all().keys()];
  }

  override $_get(name: string): [string, boolean] | null {
    const value = this.$_all().get(asciiLower(`${name}`));
    return value === undefined ? null : [value, false];
  }

  override setProperty(name: string, value: unknown): void {
    const [all, text] = [this.$_all(), stringOrEmpty(value)];
    const given = call(Css.descriptors, `${name}: ${text}`);
    if (text === '') all.delete(asciiLower(`${name}`));
    else if (given.length === 1) all.set(...given[0]!);
    this.$_keep(all);
  }
}

/** Defines accessors, by their names in script, for descriptors. */
function addDescriptors<T extends object>(
  prototype: T,
  keys: string,
  blockOf: (owner: T) => TextDeclaration,
): void {
  for (const key of keys.split(' ')) {
    accessor(
      prototype,
      key,
      function () {
        return blockOf(this).getPropertyValue(cssName(key));
      },
      function (value) {
        blockOf(this).setProperty(cssName(key), value);
      },
    );
  }
}

addDescriptors(
  Descriptors.prototype,
  'src unicodeRange fontDisplay sizeAdjust ascentOverride descentOverride lineGapOverride size',
  (block) => block,
);

class DescriptorRule extends CSSRule {
  override get $_declarations(): TextDeclaration {
    return (this.$_style ??= new Descriptors(this));
  }
}

export class CSSFontFaceDescriptors extends Descriptors {}

export class CSSFontFaceRule extends CSSRule {
  override get $_declarations(): TextDeclaration {
    return (this.$_style ??= new CSSFontFaceDescriptors(this));
  }
}

export class CSSFontPaletteValuesRule extends DescriptorRule {
  get name(): string {
    return this.$_written.prelude;
  }
}

addDescriptors(
  CSSFontPaletteValuesRule.prototype,
  'fontFamily basePalette overrideColors',
  (rule) => rule.$_declarations,
);

export class CSSFontFeatureValuesRule extends CSSRule {
  get fontFamily(): string {
    return this.$_written.prelude;
  }

  set fontFamily(families: string) {
    this.$_setPrelude(`${families}`);
  }

  override get cssText(): string {
    return `${this.$_head} { ${this.$_written.body!.trim()} }`;
  }

  override set cssText(_text: string) {}
}

const PAGE_SELECTOR = /^(-?[a-z_][\w-]*)?((?::(?:left|right|first|blank))*)$/i;

export class CSSPageRule extends DescriptorRule {
  get selectorText(): string {
    return this.$_written.prelude;
  }

  set selectorText(text: string) {
    const [isValid, name = '', pages = ''] = PAGE_SELECTOR.exec(`${text}`.trim()) ?? [];
    if (isValid !== undefined) this.$_setPrelude(name + asciiLower(pages));
  }
}

export class CSSPropertyRule extends DescriptorRule {
  get name(): string {
    return this.$_written.prelude;
  }

  get syntax(): string {
    return unquote(this.$_declarations.getPropertyValue('syntax'));
  }

  get inherits(): boolean {
    return asciiLower(this.$_declarations.getPropertyValue('inherits')) === 'true';
  }

  get initialValue(): string | null {
    return this.$_declarations.$_get('initial-value')?.[0] ?? null;
  }
}

export class CSSCounterStyleRule extends DescriptorRule {
  get name(): string {
    return this.$_written.prelude;
  }
}

addDescriptors(
  CSSCounterStyleRule.prototype,
  'system symbols additiveSymbols negative prefix suffix range pad speakAs fallback',
  (rule) => rule.$_declarations,
);

export class CSSPositionTryRule extends CSSRule {
  get name(): string {
    return this.$_written.prelude;
  }
}

function offsetsOf(selector: string): string {
  const offsets = selector.toLowerCase().replaceAll('from', '0%').replaceAll('to', '100%');
  return offsets.trim().replace(/\s*,\s*/g, ', ');
}

/** https://drafts.csswg.org/css-animations-1/#keyframes */
const NOT_IN_KEYFRAMES = /^(-webkit-)?animation(?!-timing-function|-composition)/i;

class KeyframeStyle extends RuleStyle {
  override get $_text(): string {
    const text = super.$_text;
    const names = /animation/i.test(text) ? call(Css.names, text) : [];
    const without = (block: string, name: string) => call(Css.set, block, name, '', false)!;
    return names.filter((name) => NOT_IN_KEYFRAMES.test(name)).reduce(without, text);
  }

  override set $_text(text: string) {
    super.$_text = text;
  }
}

export class CSSKeyframeRule extends CSSRule {
  override get type(): number {
    return 8;
  }

  get keyText(): string {
    return offsetsOf(this.$_written.prelude);
  }

  set keyText(text: string) {
    const offsets = offsetsOf(`${text}`);
    const isOffset = (each: string) => /^\d*\.?\d+%$/.test(each) && parseFloat(each) <= 100;
    if (!offsets.split(', ').every(isOffset))
      throw new DOMException(`'${text}' is not a keyframe's selector.`, 'SyntaxError');
    this.$_setPrelude(offsets);
  }

  override get $_serializedHead(): string {
    return this.keyText;
  }

  override get $_declarations(): TextDeclaration {
    return (this.$_style ??= new KeyframeStyle(this));
  }
}

export class CSSKeyframesRule extends CSSRule {
  get name(): string {
    return unquote(this.$_written.prelude);
  }

  set name(name: string) {
    const isIdentifier = /^(?!none$|initial$|inherit$|unset$|revert|default$)-?[a-z_][\w-]*$/i;
    this.$_setPrelude(isIdentifier.test(name) ? name : quote(`${name}`));
  }

  get cssRules(): CSSRuleList {
    return this.$_contents.rules;
  }

  get length(): number {
    return this.cssRules.length;
  }

  override get $_nesting(): Nesting {
    return 'keyframes';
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

// Its rules are its own items too.
const indexed = new Proxy(Object.create(CSSRule.prototype) as object, {
  get: (base, key, rule: CSSKeyframesRule): unknown =>
    typeof key === 'string' && /^\d+$/.test(key)
      ? rule.cssRules[+key]
      : Reflect.get(base, key, rule),
});
Object.setPrototypeOf(CSSKeyframesRule.prototype, indexed);

[CSSFontFaceRule, CSSPageRule, CSSPositionTryRule, CSSKeyframeRule].forEach(addStyle);

Object.assign(RULE_CLASSES, {
  '-webkit-keyframes': CSSKeyframesRule,
  container: CSSContainerRule,
  'counter-style': CSSCounterStyleRule,
  'font-face': CSSFontFaceRule,
  'font-feature-values': CSSFontFeatureValuesRule,
  'font-palette-values': CSSFontPaletteValuesRule,
  keyframe: CSSKeyframeRule,
  keyframes: CSSKeyframesRule,
  layer: CSSLayerBlockRule,
  layers: CSSLayerStatementRule,
  media: CSSMediaRule,
  page: CSSPageRule,
  'position-try': CSSPositionTryRule,
  property: CSSPropertyRule,
  scope: CSSScopeRule,
  'starting-style': CSSStartingStyleRule,
  supports: CSSSupportsRule,
});
