// Custom elements: their registry, their upgrade and their callbacks.
import {
  attributeLocalName,
  attributeNames,
  attributeNamespace,
  getAttribute,
} from './attributes.ts';
import { document } from './document.ts';
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { setShadowRefusal } from './fragment.ts';
import { onAttribute, onConnected, onCreated, onDisconnected, watchElement } from './hooks.ts';
import { elementKind, HTML_NS, isCustomName, NO_ATTRIBUTES } from './kinds.ts';
import { setState } from './mirror.ts';
import { type Node, rareOf } from './node.ts';
import { isElement, visitAcrossShadows } from './tree.ts';
import { defineGlobal, expose, illegalConstructor } from '../base/webidl.ts';
import { callApp } from '../base/events/dispatch.ts';
import { STATE_UNDEFINED } from '../host/ops.generated.ts';
import { HTMLElement } from './html-element.ts';

type Constructor = (new () => Element) & {
  observedAttributes?: Iterable<string>;
  disabledFeatures?: Iterable<string>;
  formAssociated?: unknown;
};
type Callback = (this: Element, ...args: unknown[]) => void;

const FORM_EVENTS = ['formAssociated', 'formDisabled', 'formReset'];

export class Definition {
  readonly isFormAssociated: boolean;
  readonly disabledFeatures: string[];
  /** The elements whose constructors are running for an upgrade. */
  readonly upgrading: Element[] = [];
  private readonly callbacks: Record<string, Callback | undefined> = {};
  private readonly observed: Set<string>;

  constructor(
    readonly name: string,
    readonly tag: string,
    readonly type: Constructor,
  ) {
    for (const event of ['connected', 'disconnected', 'attributeChanged']) {
      this.callbacks[event] = type.prototype[`${event}Callback`];
    }
    this.observed = new Set(this.callbacks.attributeChanged ? type.observedAttributes : []);
    this.disabledFeatures = [...(type.disabledFeatures ?? [])];
    this.isFormAssociated = !!type.formAssociated && name === tag;
    for (const event of this.isFormAssociated ? FORM_EVENTS : [])
      this.callbacks[event] = type.prototype[`${event}Callback`];
  }

  call(event: string, element: Element, ...args: unknown[]): void {
    const callback = this.callbacks[event];
    if (callback) callApp(() => callback.apply(element, args));
  }

  attributeChanged(element: Element, name: string, value: string | null, old: string | null): void {
    if (this.observed.size === 0) return;
    const localName = attributeLocalName(element, name);
    if (!this.observed.has(localName)) return;
    this.call(
      'attributeChanged',
      element,
      localName,
      old,
      value,
      attributeNamespace(element, name),
    );
  }
}

const byName = new Map<string, Definition>();
const byType = new Map<unknown, Definition>();
const awaited = new Map<
  string,
  { promise: Promise<Constructor>; resolve(type: Constructor): void }
>();
const tried = new WeakSet<Element>();

function customName(element: Element): string | null {
  const { tag } = element.$_kind;
  return tag.includes('-') && isCustomName(tag) ? tag : tag ? getAttribute(element, 'is') : null;
}

const definitionOf = (element: Element) => element.$_rare?.custom as Definition | undefined;

/** The definition of an element that is custom, or whose constructor is making it so. */
export function definitionFor(element: Element): Definition | undefined {
  const named = byName.get(customName(element) ?? '');
  return definitionOf(element) ?? (named?.upgrading.includes(element) ? named : undefined);
}

/** Hears of each form-associated element as it is made or upgraded. */
let formAssociatedHook: (element: Element) => void;

export function onFormAssociated(hook: typeof formAssociatedHook): void {
  formAssociatedHook = hook;
}

function markDefined(element: Element, definition: Definition): void {
  rareOf(element).custom = definition;
  setState(element, STATE_UNDEFINED, false);
}

function upgrade(element: Element): void {
  const name = customName(element);
  if (name === null || element.$_rare?.custom || tried.has(element)) return;
  const definition = byName.get(name);
  setState(element, STATE_UNDEFINED, true);
  if (definition?.tag !== element.$_kind.tag || element.$_document !== document) return;
  tried.add(element);
  const attributes = attributeNames(element).map((each) => [each, getAttribute(element, each)]);
  definition.upgrading.push(element);
  callApp(() => {
    if (new definition.type() !== element)
      throw new TypeError('The constructor made another element.');
    markDefined(element, definition);
  });
  definition.upgrading.pop();
  if (!element.$_rare?.custom) return;
  for (const [each, value] of attributes) definition.attributeChanged(element, each!, value!, null);
  if (element.$_id > 0) definition.call('connected', element);
  if (definition.isFormAssociated) formAssociatedHook(element);
}

function upgradeWithin(root: Node, name?: string): void {
  const found: Element[] = [];
  visitAcrossShadows(root, (node) => {
    if (isElement(node) && node.$_kind.watched && (!name || customName(node) === name))
      found.push(node);
  });
  found.forEach(upgrade);
}

/** What `super()` gives a custom element's constructor. */
function construct(type: typeof Node): Node {
  const definition = byType.get(type) ?? illegalConstructor();
  const waiting = definition.upgrading.at(-1);
  if (waiting && Object.getPrototypeOf(waiting) !== type.prototype) {
    return Object.setPrototypeOf(waiting, type.prototype);
  }
  const element = new (elementKind(HTML_NS, definition.tag).Make)(
    NO_ATTRIBUTES,
    null,
    null,
  ) as Element;
  watchElement(element);
  markDefined(element, definition);
  if (definition.isFormAssociated) formAssociatedHook(element);
  return Object.setPrototypeOf(element, type.prototype);
}

function invalidName(name: string): DOMException {
  return new DOMException(`'${name}' is not a valid custom element name.`, 'SyntaxError');
}

class CustomElementRegistry {
  define(name: string, type: Constructor, options?: { extends?: string }): void {
    if (typeof type !== 'function') throw new TypeError('A custom element needs a constructor.');
    if (!isCustomName(`${name}`)) throw invalidName(name);
    if (byName.has(name) || byType.has(type)) {
      throw new DOMException(`'${name}' or its class is already defined.`, 'NotSupportedError');
    }
    const definition = new Definition(name, options?.extends ?? name, type);
    byName.set(name, definition);
    byType.set(type, definition);
    upgradeWithin(document, name);
    awaited.get(name)?.resolve(type);
    awaited.delete(name);
  }

  get(name: string): Constructor | undefined {
    return byName.get(name)?.type;
  }

  getName(type: Constructor): string | null {
    return byType.get(type)?.name ?? null;
  }

  whenDefined(name: string): Promise<Constructor> {
    if (!isCustomName(`${name}`)) return Promise.reject(invalidName(name));
    const type = this.get(name);
    if (type) return Promise.resolve(type);
    if (!awaited.has(name)) {
      let resolve!: (type: Constructor) => void;
      awaited.set(name, { promise: new Promise((settle) => (resolve = settle)), resolve });
    }
    return awaited.get(name)!.promise;
  }

  upgrade(root: Node): void {
    upgradeWithin(root);
  }
}

export function installCustomElements(): void {
  expose({ CustomElementRegistry });
  defineGlobal('customElements', new CustomElementRegistry());
  HTMLElement.$_construct = construct;
  onAttribute('is', watchElement);
  setShadowRefusal(
    (host) => !!byName.get(customName(host) ?? '')?.disabledFeatures.includes('shadow'),
  );
  onCreated(upgrade);
  onConnected((element) => {
    const definition = definitionOf(element);
    if (definition) definition.call('connected', element);
    else upgrade(element);
  });
  onDisconnected((element) => definitionOf(element)?.call('disconnected', element));
}
