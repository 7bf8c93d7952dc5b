// What only the bridge knows of elements, gathered for the engine's inspector.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { flatAncestors, isElement, visitAcrossShadows } from '../../dom/tree.ts';
import type { Listener } from '../../base/events/event-target.ts';
import type { ElementInfo } from '../../host/protocol/index.ts';

type SvelteMeta = { loc?: { file: string; line: number; column: number } };

const HAVE_VALUES = ['input', 'textarea', 'select', 'progress', 'meter'];

/** Svelte keeps an element's delegated handlers on it, under a symbol or as `__click`. */
function delegatedTypes(element: Element): string[] {
  return Reflect.ownKeys(element).flatMap((key) => {
    const held: unknown = Reflect.get(element, key);
    if (typeof key === 'string') {
      return /^__[a-z]+$/.test(key) && typeof held === 'function' ? [key.slice(2)] : [];
    }
    if (key.description !== 'events' || !held) return [];
    return Object.entries(held).flatMap(([type, handler]) => (handler ? [type] : []));
  });
}

/** A listener that the document has too, as on the element that Svelte mounts in, only forwards. */
function ownTypes(element: Element): string[] {
  const forwards = (type: string, { callback }: Listener) =>
    document.$_listeners?.get(type)?.some((each) => each.callback === callback);
  const entries = [...(element.$_listeners ?? [])];
  return entries
    .filter(([type, list]) => list.some((each) => !forwards(type, each)))
    .map(([type]) => type);
}

function handlersOf(element: Element): string[] {
  return [...new Set([...ownTypes(element), ...delegatedTypes(element)])].sort();
}

function valueOf(element: Element): string {
  const value = `${Reflect.get(element, 'value') ?? ''}`;
  return Reflect.get(element, 'type') === 'password' ? '•'.repeat(value.length) : value;
}

/** Only the values of controls, which is all that a screen reader needs. */
export function gatherValues(): ElementInfo[] {
  const infos: ElementInfo[] = [];
  visitAcrossShadows(document, (node) => {
    if (!isElement(node) || node.$_id <= 0 || !HAVE_VALUES.includes(node.$_kind.tag)) return;
    infos.push({ id: node.$_id, value: valueOf(node) });
  });
  return infos;
}

/** Where an element is written, which a development build of Svelte notes. */
export function sourceOf(element: Element): string | undefined {
  const place = (Reflect.get(element, '__svelte_meta') as SvelteMeta | undefined)?.loc;
  return place && `${place.file}:${place.line}:${place.column + 1}`;
}

function infoOf(element: Element): ElementInfo | undefined {
  const info: ElementInfo = { id: element.$_id };
  const handlers = handlersOf(element);
  if (handlers.length > 0) info.handlers = handlers;
  if (HAVE_VALUES.includes(element.$_kind.tag)) info.value = valueOf(element);
  const source = sourceOf(element);
  if (source) info.source = source;
  return Object.keys(info).length > 1 ? info : undefined;
}

/** The info of these elements and those around them. */
export function infoAround(nodes: Node[]): ElementInfo[] {
  return [...new Set(nodes.flatMap((node) => [node, ...flatAncestors(node)]))]
    .filter(isElement)
    .flatMap((each) => infoOf(each) ?? []);
}

/** The info of every element within these roots. Ids are only good after a flush. */
export function gatherInfo(roots: Node[] = [document]): ElementInfo[] {
  const infos: ElementInfo[] = [];
  for (const root of roots) {
    visitAcrossShadows(root, (node) => {
      const info = isElement(node) && node.$_id > 0 && infoOf(node);
      if (info) infos.push(info);
    });
  }
  return infos;
}
