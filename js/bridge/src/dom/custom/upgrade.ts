// https://html.spec.whatwg.org/multipage/custom-elements.html#upgrades
import { DOMException } from '../../base/exception.ts';
import { STATE_UNDEFINED } from '../../host/ops.generated.ts';
import { attributeNames, getAttribute } from '../attributes.ts';
import { formAssociatedHook } from '../custom-elements.ts';
import type { Element } from '../element.ts';
import { setState } from '../mirror.ts';
import { rareOf } from '../node.ts';
import type { Definition } from './definition.ts';
import { noteConnected, noteDefined } from './lifecycle.ts';
import { clearReactions, enqueue, postponeReactions } from './reactions.ts';
import { lookUpDefinition } from './registry.ts';

/** Each element is tried once, whether or not its constructor succeeds. */
export const tried = new WeakSet<Element>();
const upgrading = new WeakMap<Element, Definition>();
/** For a class whose constructor the bridge is calling, the definition that it does so for. */
export const activeDefinitions = new Map<object, Definition | undefined>();

export const definitionOf = (element: Element) => element.$_rare?.custom as Definition | undefined;

/** The definition of an element that is custom, or whose constructor is making it so. */
export const definitionFor = (element: Element) => definitionOf(element) ?? upgrading.get(element);

export function markDefined(element: Element, definition: Definition): void {
  rareOf(element).custom = definition;
  setState(element, STATE_UNDEFINED, false);
  noteDefined(element);
  if (definition.isFormAssociated) formAssociatedHook(element);
}

export function callConstructor(definition: Definition): unknown {
  const { type } = definition;
  const outer = activeDefinitions.get(type);
  activeDefinitions.set(type, definition);
  try {
    return new type();
  } finally {
    if (outer) activeDefinitions.set(type, outer);
    else activeDefinitions.delete(type);
  }
}

export function upgrade(element: Element, definition: Definition): void {
  if (element.$_rare?.custom || tried.has(element)) return;
  tried.add(element);
  for (const name of attributeNames(element))
    definition.enqueueAttribute(element, name, getAttribute(element, name), null);
  if (element.isConnected) definition.enqueue('connected', element);
  postponeReactions(element);
  definition.constructionStack.push(element);
  upgrading.set(element, definition);
  try {
    if (definition.disabledFeatures.includes('shadow') && element.$_rare?.shadow)
      throw new DOMException('The class disables shadow roots.', 'NotSupportedError');
    if (callConstructor(definition) !== element)
      throw new TypeError('The constructor made another element.');
  } catch (error) {
    clearReactions(element);
    throw error;
  } finally {
    definition.constructionStack.pop();
    upgrading.delete(element);
  }
  if (element.isConnected) noteConnected(element);
  markDefined(element, definition);
}

export function tryToUpgrade(element: Element): void {
  const definition = !element.$_rare?.custom && lookUpDefinition(element);
  if (definition) enqueue(element, () => upgrade(element, definition));
}
