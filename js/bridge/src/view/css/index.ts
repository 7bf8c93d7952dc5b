// Gives the DOM its styles: `style`, sheets, `getComputedStyle`, `matchMedia` and `CSS`.
import { Document } from '../../dom/document.ts';
import { Element } from '../../dom/element.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import { onConnected, watchElement } from '../../dom/hooks.ts';
import { defineLazyElement, HTML_NS } from '../../dom/kinds.ts';
import { idOf } from '../../dom/mirror.ts';
import { type Node, rareOf } from '../../dom/node.ts';
import { liveList, untilChanged } from '../../dom/collections.ts';
import { findAll } from '../../dom/tree.ts';
import { accessor, defineGlobal, expose, type Interface } from '../../base/webidl.ts';
import { lazily } from '../../host/parts.ts';
import { Geometry } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { HTMLElement, MathMLElement, SVGElement } from '../../dom/html-element.ts';
import { getComputedStyle } from './computed.ts';
import { CSSStyleDeclaration } from './declaration.ts';
import { inlineStyle } from './inline-style.ts';
import {
  announceBase,
  installSheetLoading,
  linkClass,
  sheetOf,
  sheetsPart,
  styleClass,
} from './sheet-owners.ts';
import type { CSSStyleSheet } from './sheet.ts';
import { exposeLazily } from '../../base/globals.ts';
import { mediaPart } from './media-part.ts';
import { highlightsPart } from './highlights-part.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    styleSheets?: object;
  }
}

const namespacePart = lazily(() => import('./namespace.ts'));

function installInlineStyle(type: Interface<Element>): void {
  accessor(
    type.prototype,
    'style',
    function () {
      return inlineStyle(this);
    },
    function (text: string) {
      inlineStyle(this).cssText = text;
    },
  );
}

function installSheetLists(type: Interface<Node>): void {
  accessor(type.prototype, 'styleSheets', function () {
    const owners = untilChanged(() => findAll(this, (it) => /^(style|link)$/.test(it.localName)));
    const sheets = () => owners().flatMap((owner) => sheetOf(owner) ?? []);
    return (rareOf(this).styleSheets ??= liveList(sheetsPart().StyleSheetList, sheets));
  });
  accessor(
    type.prototype,
    'adoptedStyleSheets',
    function () {
      if (this instanceof ShadowRoot) watchElement(this.host);
      return sheetsPart().adoptedSheets(this);
    },
    function (sheets: Iterable<CSSStyleSheet>) {
      if (this instanceof ShadowRoot) watchElement(this.host);
      const [{ adoptedSheets, checkAdoptable }, list] = [sheetsPart(), [...sheets]];
      for (const sheet of list) checkAdoptable(sheet, this);
      adoptedSheets(this).splice(0, Infinity, ...list);
    },
  );
}

/** Call once, after `installDom`. */
export function installCss(): void {
  announceBase();
  [HTMLElement, SVGElement, MathMLElement].forEach(installInlineStyle);
  [Document, ShadowRoot].forEach(installSheetLists);
  accessor(Element.prototype, 'currentCSSZoom', function (this: Element) {
    return idOf(this) > 0 ? query(Geometry.zoom, idOf(this)) : 1;
  });
  onConnected((host) => {
    const root = host.$_rare?.shadow;
    if (root?.$_rare?.adoptedSheets) sheetsPart().markAdoptedSheetsChanged(root);
  });
  defineLazyElement(HTML_NS, 'style', 'HTMLStyleElement', styleClass);
  defineLazyElement(HTML_NS, 'link', 'HTMLLinkElement', linkClass);
  installSheetLoading();

  expose({ CSSStyleDeclaration });
  defineGlobal('getComputedStyle', getComputedStyle);
  defineGlobal('matchMedia', (queries: string) => new (mediaPart().MediaQueryList)(`${queries}`));
  exposeLazily(mediaPart, 'MediaQueryList MediaQueryListEvent');
  exposeLazily(namespacePart, 'CSS');
  exposeLazily(highlightsPart, 'Highlight HighlightRegistry');
  exposeLazily(
    sheetsPart,
    'StyleSheet CSSStyleSheet MediaList CSSRuleList CSSRule CSSGroupingRule CSSStyleRule ' +
      'CSSConditionRule CSSMediaRule CSSSupportsRule CSSContainerRule CSSStartingStyleRule ' +
      'CSSFontFaceRule CSSPageRule CSSLayerBlockRule CSSLayerStatementRule CSSPropertyRule ' +
      'CSSImportRule CSSKeyframesRule CSSKeyframeRule CSSScopeRule CSSCounterStyleRule ' +
      'CSSPositionTryRule StyleSheetList CSSNamespaceRule CSSNestedDeclarations ' +
      'CSSFontFaceDescriptors CSSFontPaletteValuesRule CSSFontFeatureValuesRule',
  );
}
