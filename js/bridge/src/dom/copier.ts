// Makes the nodes of a blueprint: step by step, or through a function written for that
// blueprint, or by the host.
import { host } from '../host/host.ts';
import type { Element } from './element.ts';
import type { Attributes, Kind, Maker } from './kinds.ts';
import type { Node } from './node.ts';

interface Step {
  kind: Kind;
  Make: Maker;
  value: Attributes | string;
  /** The parent's position in the list. */
  parent: number;
}

type Copier = () => Node[];

/** Writing a function costs about as much as this many copies. */
const COPIES_BEFORE_COMPILING = 12;
/** Each node is a local variable, and QuickJS reaches the first 256 fastest. */
const MAX_COMPILED_STEPS = 256;

function follow(steps: Step[]): Node[] {
  let step = steps[0]!;
  // A copy is the quickest way to a list of this length.
  const parts = steps.slice() as unknown as Node[];
  parts[0] = new step.Make(step.value, null, null);
  for (let index = 1, count = steps.length; index < count; index++) {
    step = steps[index]!;
    const parent = parts[step.parent]!;
    const previous = parent.$_last;
    const node = (parts[index] = parent.$_last = new step.Make(step.value, parent, previous));
    if (previous) previous.$_next = node;
    else parent.$_first = node;
  }
  return parts;
}

/** Does what `follow` does in a third of the instructions. Only numbers go into its source. */
function compile(steps: Step[]): Copier {
  const lastChildren = new Map<number, string>();
  const lines = steps.map(({ parent }, at) => {
    if (at === 0) return 'var n0 = new M0(v0, null, null);';
    const previous = lastChildren.get(parent);
    lastChildren.set(parent, `n${at}`);
    const link = previous ? `${previous}[next]` : `n${parent}[first]`;
    return `var n${at} = new M${at}(v${at}, n${parent}, ${previous ?? null}); ${link} = n${at};`;
  });
  for (const [parent, last] of lastChildren) lines.push(`n${parent}[last] = ${last};`);
  const each = (name: (at: number) => string) => steps.map((_, at) => name(at)).join();
  const body = `'use strict'; return () => { ${lines.join('')} return [${each((at) => `n${at}`)}] }`;
  const bind = new Function(`first,last,next,${each((at) => `M${at},v${at}`)}`, body);
  const given = steps.flatMap(({ Make, value }) => [Make, value] as unknown[]);
  // The keys are passed in, since they are symbols once built.
  return bind('$_first', '$_last', '$_next', ...given) as Copier;
}

const LINKS = ['$_parent', '$_previous', '$_next', '$_first', '$_last'] as const;

/** Has the host copy the nodes of one tree, and then put each copy's neighbours in its fields. */
function throughHost(steps: Step[], copyLinked: NonNullable<typeof host.copyLinked>): Copier {
  const models = follow(steps);
  (models[0] as Element).$_copy = null;
  const positions = new Map<Node | null, number>(models.map((node, at) => [node, at]));
  const links = models.flatMap((node, from) => {
    const fields = Reflect.ownKeys(node);
    return LINKS.flatMap((key) => {
      const to = positions.get(node[key]);
      return to === undefined ? [] : [from, fields.indexOf(key), to];
    });
  });
  return copyLinked.bind(null, models, new Uint32Array(links)) as Copier;
}

/** What makes the copies of one subtree. */
export interface Plan {
  steps: Step[];
  copies: number;
  compiled: Copier | null;
}

/** Returns a new tree's nodes, one for each step. */
export function makeParts(plan: Plan): Node[] {
  if (plan.compiled) return plan.compiled();
  if (++plan.copies === COPIES_BEFORE_COMPILING) {
    if (host.copyLinked) plan.compiled = throughHost(plan.steps, host.copyLinked);
    else if (plan.steps.length <= MAX_COMPILED_STEPS) plan.compiled = compile(plan.steps);
  }
  return follow(plan.steps);
}
