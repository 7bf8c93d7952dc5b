// The CSS domain: an element's styles, and edits to them.
import type { Protocol } from 'devtools-protocol';
import { onFrame, requestFrame } from '../../base/loop/frames.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { once } from '../../base/webidl.ts';
import type { Element } from '../../dom/element.ts';
import { replaceState } from '../../dom/mirror.ts';
import { flatAncestors, isElement } from '../../dom/tree.ts';
import * as ops from '../../host/ops.generated.ts';
import { Css } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { computedValue } from '../../view/css/computed.ts';
import { onViewportChange } from '../../view/viewport.ts';
import { matchedRules, ruleOf, selectorsOf, styleOf } from './css-rules.ts';
import { addInspectorSheet, editableWithId, forgetSheets, inlineStyleOf } from './css-sheets.ts';
import { rewrite, syncSheets } from './css-sheets.ts';
import { isSelfContained } from './css-source.ts';
import { elementNamed, idFor, nodeWithId } from './dom-tree.ts';
import { broadcast, type Domain, enable, expectTypes, fail, perSession } from './session.ts';
import { type Session, sessionsWith } from './session.ts';

/** How long after a frame the sheets and the inspected element are looked at. */
const CHECK_MS = 250;
const FORCED_STATES: Record<string, number> = {
  hover: ops.STATE_HOVER,
  active: ops.STATE_ACTIVE,
  focus: ops.STATE_FOCUS,
  'focus-visible': ops.STATE_FOCUS_VISIBLE,
  'focus-within': ops.STATE_FOCUS_WITHIN,
  target: ops.STATE_TARGET,
};

/** For each element: the states that are forced, and those of them that it had anyway. */
const forced = new Map<Element, { bits: number; own: number }>();
const trackedBy = perSession(() => ({ element: undefined as Element | undefined, style: '' }));

const sheets = () => syncSheets(sessionsWith('CSS'));

function computedStyleOf(element: Element): Protocol.CSS.CSSComputedStyleProperty[] {
  const names = element.$_id > 0 ? query(Css.computedNames, element.$_id, null) : [];
  return names.map((name) => ({ name, value: computedValue(element, name) }));
}

function reportChanges(): void {
  sheets();
  for (const session of sessionsWith('CSS')) {
    const tracked = trackedBy(session);
    if (!tracked.element) continue;
    if (tracked.style !== (tracked.style = JSON.stringify(computedStyleOf(tracked.element))))
      session.emit('CSS.computedStyleUpdated', { nodeId: idFor(tracked.element) });
  }
}

const watchPage = once(() => {
  let isQueued = false;
  onViewportChange(() => broadcast('CSS.mediaQueryResultChanged'));
  // The real pointer would take a forced state away again.
  onFrame('focus', () => forced.forEach(({ bits }, element) => replaceState(element, bits, bits)));
  onFrame('present', () => {
    if (isQueued || sessionsWith('CSS').length === 0) return;
    isQueued = true;
    queueTask(() => ((isQueued = false), reportChanges()), CHECK_MS);
  });
  return true;
});

function force(element: Element, bits: number): void {
  const before = forced.get(element);
  if (before) replaceState(element, before.bits, before.own);
  if (bits) forced.set(element, { bits, own: element.$_state & bits });
  else forced.delete(element);
  replaceState(element, bits, bits);
  requestFrame();
}

const unforceAll = () => [...forced.keys()].forEach((element) => force(element, 0));
const unforceOnDetach = perSession((session) => session.onDetach(unforceAll));

function inlineStyle(element: Element): Protocol.CSS.CSSStyle {
  const { id, source } = inlineStyleOf(element);
  return styleOf(source, source.runIn({ start: 0, end: source.text.length }), id);
}

/** Replaces a range of a sheet. Returns the sheet, and where the new text lies in it. */
function replace(id: string, range: Protocol.CSS.SourceRange, text: string) {
  expectTypes('string', { styleSheetId: id, text });
  const old = editableWithId(id).source.spanOf(range) ?? fail('Specified range is out of bounds');
  const sheet = rewrite(id, old, text);
  return { sheet, span: { start: old.start, end: old.start + text.length } };
}

function checkRule(text: string): void {
  const { rules } = call(Css.contents, text, 'style', '');
  if (rules.length !== 1 || !isSelfContained(text)) fail('Rule text is not valid.');
}

function setCondition(name: string, id: string, range: Protocol.CSS.SourceRange, text: string) {
  checkRule(`@${name} ${text} {}`);
  const { sheet, span } = replace(id, range, text);
  return { text, range: sheet.source.rangeOf(span), styleSheetId: id };
}

function connectedElement(session: Session, nodeId: number): Element {
  const element = elementNamed(session, { nodeId });
  return element.$_id > 0 ? element : fail('Node is detached from document');
}

export const CSS: Domain = {
  'CSS.enable'(_, session) {
    enable(session, 'CSS');
    watchPage();
    sheets();
  },
  'CSS.disable'(_, session) {
    session.enabled.delete('CSS');
    forgetSheets(session);
    unforceAll();
  },
  'CSS.getComputedStyleForNode'({ nodeId }) {
    const node = nodeWithId(nodeId);
    const element = isElement(node) ? node : node.parentElement;
    const computedStyle = element ? computedStyleOf(element) : [];
    return { computedStyle, extraFields: { isAppearanceBase: false } };
  },
  'CSS.trackComputedStyleUpdatesForNode'({ nodeId }, session) {
    const node = nodeId ? nodeWithId(nodeId) : undefined;
    const element = isElement(node) ? node : undefined;
    Object.assign(trackedBy(session), {
      element,
      style: element && JSON.stringify(computedStyleOf(element)),
    });
  },
  'CSS.getInlineStylesForNode': (name, session) => ({
    inlineStyle: inlineStyle(elementNamed(session, name)),
  }),
  'CSS.getMatchedStylesForNode'({ nodeId }, session) {
    const [element, all] = [connectedElement(session, nodeId), sheets()];
    const ancestors = flatAncestors(element).filter((each) => each !== element);
    const inherited = ancestors.map((ancestor) => ({
      inlineStyle: ancestor.hasAttribute('style') ? inlineStyle(ancestor) : undefined,
      matchedCSSRules: matchedRules(ancestor, all).matchedCSSRules,
    }));
    return { ...matchedRules(element, all), inlineStyle: inlineStyle(element), inherited };
  },
  'CSS.forcePseudoState'({ nodeId, forcedPseudoClasses: names }, session) {
    const bitOf = (name: string) =>
      Object.hasOwn(FORCED_STATES, name) ? FORCED_STATES[name]! : fail(`Cannot force :${name}`);
    watchPage();
    unforceOnDetach(session);
    force(
      elementNamed(session, { nodeId }),
      names.reduce((bits, name) => bits | bitOf(name), 0),
    );
  },
  'CSS.getStyleSheetText': ({ styleSheetId }) => ({
    text: editableWithId(styleSheetId).source.text,
  }),
  'CSS.collectClassNames'({ styleSheetId }) {
    const { source } = editableWithId(styleSheetId);
    const selectors = source.runs.map(({ rule }) =>
      rule && !rule.atName ? source.slice(rule.prelude) : '',
    );
    const found = [...selectors.join(' ').matchAll(/\.((?:[-\w]|\\.)+)/g)];
    return { classNames: [...new Set(found.map(([, name]) => name!.replace(/\\(.)/g, '$1')))] };
  },
  'CSS.setStyleSheetText'({ styleSheetId, text }) {
    expectTypes('string', { text });
    rewrite(styleSheetId, { start: 0, end: Infinity }, text);
    return {};
  },
  'CSS.setStyleTexts'({ edits }) {
    if (!edits.every(({ text }) => isSelfContained(text))) fail('Style text is not valid.');
    const styles = edits.map(({ styleSheetId, range, text }) => {
      const { sheet, span } = replace(styleSheetId, range, text);
      return styleOf(sheet.source, sheet.source.runIn(span), styleSheetId);
    });
    return { styles };
  },
  'CSS.setRuleSelector'({ styleSheetId, range, selector }) {
    checkRule(`${selector} {}`);
    const { sheet, span } = replace(styleSheetId, range, selector);
    return { selectorList: selectorsOf(sheet.source, { atName: '', prelude: span }) };
  },
  'CSS.setMediaText': ({ styleSheetId, range, text }) => ({
    media: { ...setCondition('media', styleSheetId, range, text), source: 'mediaRule' },
  }),
  'CSS.createStyleSheet': () => ({ styleSheetId: addInspectorSheet(sessionsWith('CSS')) }),
  'CSS.addRule'({ styleSheetId, ruleText, location }) {
    checkRule(ruleText);
    if (ruleText.trimStart().startsWith('@')) fail('Only a style rule can be added');
    const { sheet, span } = replace(styleSheetId, location, ruleText);
    const run = sheet.source.runs.find(({ rule }) => rule && rule.prelude.start >= span.start);
    return { rule: ruleOf(sheet, run ?? fail('No rule can stand there')) };
  },
};
