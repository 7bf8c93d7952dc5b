// Finds the node or the point that a command is about.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { idOf, nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { containsAcrossShadows, isElement, outsideControls } from '../../dom/tree.ts';
import { View } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { numberArg, CommandError, textArg } from './command.ts';
import { inspect } from './queries.ts';

export type Target = Record<string, unknown>;
export interface Point {
  x: number;
  y: number;
}

const BY_MEANING = ['semantic_id', 'text', 'role'];

export function isPoint(target: Target): boolean {
  return target.x !== undefined || target.y !== undefined;
}

export function namesTarget(target: Target): boolean {
  return (
    isPoint(target) || ['id', 'selector', ...BY_MEANING].some((key) => target[key] !== undefined)
  );
}

export function select(selector: string): Element[] {
  try {
    return [...document.querySelectorAll(selector)] as Element[];
  } catch {
    throw new CommandError(`${JSON.stringify(selector)} is not a valid selector`);
  }
}

export function elementAt({ x, y }: Point): Element | null {
  const hit = query(View.hitTest, x, y);
  const node = hit && nodeById(hit[0]);
  return node && elementOf(outsideControls(node));
}

export function elementOf(node: Node): Element {
  return isElement(node) ? node : (node.parentElement ?? document.documentElement!);
}

export function lookUp(target: Target): Node | null {
  if (typeof target.node === 'number') return nodeById(target.node);
  if (target.selector !== undefined) return select(textArg(target, 'selector'))[0] ?? null;
  if (isPoint(target)) return elementAt({ x: numberArg(target, 'x'), y: numberArg(target, 'y') });
  if (!namesTarget(target)) {
    throw new CommandError(
      'name a target: id, semantic_id, selector, text, role with name, or x and y',
    );
  }
  const { node } = inspect({ ...target, cmd: 'locate' }, []);
  return typeof node === 'number' ? nodeById(node) : null;
}

export function describeTarget(target: Target): string {
  const keys = ['id', 'selector', ...BY_MEANING, 'name', 'x', 'y'].filter((key) => key in target);
  return keys.map((key) => `${key} ${JSON.stringify(target[key])}`).join(' and ');
}

export function findNode(target: Target): Node {
  const node = lookUp(target);
  if (!node) throw new CommandError(`nothing matches ${describeTarget(target)}`);
  return node;
}

/** A short name for a node, as in `button#save "Save"`. */
export function labelOf(node: Node): string {
  return inspect({ cmd: 'label', node: idOf(node) }, []).label as string;
}

function reaches(hit: Element | null, element: Element): boolean {
  if (containsAcrossShadows(element, hit)) return true;
  const label = hit?.closest('label');
  return !!label && Reflect.get(label, 'control') === element;
}

/** Where the pointer must be to reach a target, after scrolling it into view if need be. */
export function pointFor(target: Target): Point {
  if (isPoint(target)) return { x: numberArg(target, 'x'), y: numberArg(target, 'y') };
  const element = elementOf(findNode(target));
  const candidates = () => inspect({ cmd: 'points', node: idOf(element) }, []).points as Point[];
  const reachable = () => candidates().find((point) => reaches(elementAt(point), element));
  let point = reachable();
  if (!point) {
    element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
    point = reachable();
  }
  if (point) return point;
  const { reason } = inspect({ cmd: 'assert_clickable', node: idOf(element) });
  throw new CommandError(`${labelOf(element)} cannot be reached: ${reason}`);
}
