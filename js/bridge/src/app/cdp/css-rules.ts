// Describes the rules that the engine has matched, each with its place in a sheet's text.
import type { Protocol } from 'devtools-protocol';
import type { Element } from '../../dom/element.ts';
import { Css, Inspect } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import type { Editable } from './css-sheets.ts';
import { type Declaration, type Rule, type Run, Source } from './css-source.ts';

type RuleMatch = Protocol.CSS.RuleMatch;

/** `rvst-style`'s `MatchedRule`. */
interface Matched {
  selector: string;
  origin: 'user-agent' | 'author' | 'inline';
  pseudo: string | null;
  declarations: [name: string, value: string][];
  line: number;
  column: number;
}

const IMPORTANT = /\s*!\s*important$/i;
/** For each at-rule around a style rule: its type, and the field that lists those of its kind. */
const GROUPS = {
  media: ['MediaRule', 'media'],
  supports: ['SupportsRule', 'supports'],
  container: ['ContainerRule', 'containerQueries'],
  layer: ['LayerRule', 'layers'],
} as const;

function longhandsOf(name: string, value: string, important: boolean): Protocol.CSS.CSSProperty[] {
  const block = `${name}:${value}`;
  const names = name.startsWith('--') ? [] : call(Css.names, block);
  if (names.length < 2) return [];
  return names.map((each) => ({
    name: each,
    value: call(Css.get, block, each)?.[0] ?? '',
    important,
  }));
}

function propertyOf({ name, value: written, isDisabled }: Declaration): Protocol.CSS.CSSProperty {
  const [value, important] = [written.replace(IMPORTANT, ''), IMPORTANT.test(written)];
  const parsedOk = call(Css.isValidDeclaration, name, value);
  const longhandProperties = parsedOk ? longhandsOf(name, value, important) : [];
  const rest = { important, parsedOk, disabled: isDisabled, implicit: false, longhandProperties };
  return { name, value: written, ...rest };
}

/** Without an id it has no ranges, and a client does not offer to edit it. */
export function styleOf(source: Source, run: Run, styleSheetId?: string): Protocol.CSS.CSSStyle {
  const cssProperties = run.declarations.map((declaration) => ({
    ...propertyOf(declaration),
    ...(styleSheetId && { text: source.slice(declaration), range: source.rangeOf(declaration) }),
  }));
  const place = styleSheetId && {
    styleSheetId,
    cssText: source.slice(run),
    range: source.rangeOf(run),
  };
  return { cssProperties, shorthandEntries: [], ...place };
}

/** The rules around a run, innermost first. */
function lineageOf({ rule }: Run): Rule[] {
  const rules = [];
  for (let each = rule; each; each = each.parent) rules.push(each);
  return rules;
}

const styleRuleOf = (run: Run) => lineageOf(run).find((rule) => !rule.atName);

export function selectorsOf(source: Source, rule: Rule, hasRanges = true) {
  const selectors = source.split(rule.prelude).map((span) => ({
    text: source.slice(span),
    range: hasRanges ? source.rangeOf(span) : undefined,
  }));
  return { selectors, text: source.slice(rule.prelude) };
}

export function ruleOf({ id, source, origin }: Editable, run: Run): Protocol.CSS.CSSRule {
  const own = styleRuleOf(run)!;
  const styleSheetId = id || undefined;
  const groups = { media: [], supports: [], containerQueries: [], layers: [] } as Record<
    string,
    object[]
  >;
  const [ruleTypes, nestingSelectors] = [[] as Protocol.CSS.CSSRuleType[], [] as string[]];
  for (const rule of lineageOf(run).filter((each) => each !== own)) {
    const [text, range] = [source.slice(rule.prelude), source.rangeOf(rule.prelude)];
    if (!rule.atName) {
      ruleTypes.push('StyleRule');
      nestingSelectors.push(text);
    } else if (Object.hasOwn(GROUPS, rule.atName)) {
      const [type, field] = GROUPS[rule.atName as keyof typeof GROUPS];
      ruleTypes.push(type);
      groups[field]!.push({ text, range, styleSheetId, source: 'mediaRule', active: true });
    }
  }
  return {
    ...{ styleSheetId, origin, ruleTypes, nestingSelectors, ...groups },
    selectorList: selectorsOf(source, own, !!id),
    style: styleOf(source, run, styleSheetId),
  };
}

const runsBySelector = new WeakMap<Source, Map<string, Run[]>>();

function runsWith(source: Source, selector: string): Run[] {
  if (!runsBySelector.has(source)) {
    const index = new Map<string, Run[]>();
    for (const run of source.runs) {
      const rule = styleRuleOf(run);
      const key = rule && keyOf(source.slice(rule.prelude));
      if (key) index.set(key, [...(index.get(key) ?? []), run]);
    }
    runsBySelector.set(source, index);
  }
  return runsBySelector.get(source)!.get(keyOf(selector)) ?? [];
}

const keyOf = (text: string) => text.replace(/\/\*[^]*?\*\/|\s/g, '').toLowerCase();

const signatureOf = (pairs: string[][]) => keyOf(pairs.map((pair) => pair.join(':')).join(';'));

/** The engine names a rule by its text and its place, and the place is off in a sheet that script has edited. */
function locate(
  sheets: Editable[],
  matched: Matched,
  taken: Set<Run>,
): [Editable, Run] | undefined {
  const signature = signatureOf(matched.declarations);
  const candidates = sheets.flatMap((sheet) =>
    runsWith(sheet.source, matched.selector).flatMap((run): [Editable, Run][] => {
      const active = run.declarations.filter((each) => !each.isDisabled);
      const isSame = signatureOf(active.map(({ name, value }) => [name, value])) === signature;
      return isSame && !taken.has(run) ? [[sheet, run]] : [];
    }),
  );
  const isAtPlace = ([{ source }, run]: [Editable, Run]) =>
    `${source.placeOf(styleRuleOf(run)!.prelude.start)}` ===
    `${matched.line - 1},${matched.column - 1}`;
  return candidates.find(isAtPlace) ?? candidates[0];
}

/** For a rule of the default sheet, or of one that was imported. */
function standIn({ selector, declarations, origin }: Matched): [Editable, Run] {
  const body = declarations.map((pair) => pair.join(': ')).join('; ');
  const source = new Source(`${selector || '*'} { ${body} }`);
  return [
    { id: '', source, origin: origin === 'user-agent' ? origin : 'regular' },
    source.runs[1]!,
  ];
}

function matches(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false;
  }
}

function matchOf(element: Element, rule: Protocol.CSS.CSSRule): RuleMatch {
  const all = rule.selectorList.selectors.map((_, at) => at);
  const matching = all.filter((at) => matches(element, rule.selectorList.selectors[at]!.text));
  // Script cannot match a nested selector or a pseudo-element's.
  return { rule, matchingSelectors: matching.length > 0 ? matching : all };
}

/** The engine drops a rule whose declarations are all turned off, and the user must still see it. */
function emptyRules(element: Element, sheets: Editable[], taken: Set<Run>): RuleMatch[] {
  return sheets.flatMap((sheet) =>
    sheet.source.runs.flatMap((run) => {
      const { rule, declarations } = run;
      const isEmpty = declarations.every((each) => each.isDisabled);
      const isWanted = declarations.length > 0 || sheet.origin === 'inspector';
      if (!rule || rule.atName || !isEmpty || !isWanted || taken.has(run)) return [];
      const applies = matches(element, sheet.source.slice(rule.prelude));
      return applies ? matchOf(element, ruleOf(sheet, run)) : [];
    }),
  );
}

/** The rules for an element and for each of its pseudo-elements, weakest first. */
export function matchedRules(element: Element, sheets: Editable[]) {
  const { rules } = query(Inspect.ask, { cmd: 'rules', node: element.$_id }, []) as {
    rules: Matched[];
  };
  const byPseudo = new Map<string, RuleMatch[]>([['', []]]);
  const takenBy = new Map<string, Set<Run>>([['', new Set()]]);
  let attributesStyle: Protocol.CSS.CSSStyle | undefined;
  for (const matched of rules.filter(({ origin }) => origin !== 'inline')) {
    const pseudo = matched.pseudo?.replace(/^:*(-webkit-)?/, '') ?? '';
    const taken = takenBy.get(pseudo) ?? new Set();
    const found = matched.origin === 'author' ? locate(sheets, matched, taken) : undefined;
    const [sheet, run] = found ?? standIn(matched);
    takenBy.set(pseudo, taken.add(run));
    if (!matched.selector) attributesStyle = styleOf(sheet.source, run);
    else
      byPseudo.set(pseudo, [...(byPseudo.get(pseudo) ?? []), matchOf(element, ruleOf(sheet, run))]);
  }
  const [[, own], ...pseudos] = [...byPseudo] as [
    [string, RuleMatch[]],
    ...[string, RuleMatch[]][],
  ];
  return {
    matchedCSSRules: [...own, ...emptyRules(element, sheets, takenBy.get('')!)],
    // The default sheet has rules for some that most elements never get.
    pseudoElements: pseudos
      .filter(([, all]) => all.some(({ rule }) => rule.origin !== 'user-agent'))
      .map(([name, matches]) => ({ pseudoType: name as Protocol.DOM.PseudoType, matches })),
    attributesStyle,
  };
}
