// https://html.spec.whatwg.org/multipage/custom-elements.html#custom-elements-api
import { DOMException } from '../../base/exception.ts';
import { named } from '../../base/webidl.ts';
import { type Document, document } from '../document.ts';
import type { Element } from '../element.ts';
import { HTMLUnknownElement } from '../html-element.ts';
import { checkNode } from '../insertion-checks.ts';
import { DOCUMENT, elementKind, HTML_NS, isCustomName } from '../kinds.ts';
import { type Node, rareOf } from '../node.ts';
import { following, isElement, visitAcrossShadows } from '../tree.ts';
import { type Constructor, Definition } from './definition.ts';
import { observeOtherDocuments } from './lifecycle.ts';
import { withReactions } from './reactions.ts';
import { tryToUpgrade } from './upgrade.ts';

const globalRegistries = new WeakMap<Document, CustomElementRegistry>();
/** By class. Frames share the page's `HTMLElement`, so a class's first definition is what `new` makes. */
export const globalDefinitions = new WeakMap<object, Definition>();

const unsupported = (why: string) => new DOMException(why, 'NotSupportedError');
const invalidName = (name: string) =>
  new DOMException(`'${name}' is not a valid custom element name.`, 'SyntaxError');

/** Only the page and its frames have one. */
export function globalRegistryOf(owner: Document): CustomElementRegistry | null {
  let registry = globalRegistries.get(owner);
  if (!registry && (owner === document || owner.$_frame)) {
    globalRegistries.set(owner, (registry = new CustomElementRegistry()));
    registry.$_owner = owner;
  }
  return registry ?? null;
}

export function registryOf(node: Node): CustomElementRegistry | null {
  const own = node.$_rare?.registry;
  return own === undefined ? globalRegistryOf(node.$_document) : own;
}

/** What a node of this document keeps for a registry that script has asked it to have. */
export function checkRegistry(registry: unknown, owner: Document) {
  if (registry === null) return null;
  if (!(registry instanceof CustomElementRegistry))
    throw new TypeError("The option is not of type 'CustomElementRegistry'.");
  if (!registry.$_owner) return registry;
  if (registry.$_owner !== owner) throw unsupported('The registry belongs to another document.');
  return undefined;
}

export function lookUpDefinition(element: Element): Definition | undefined {
  const { tag } = element.$_kind;
  const name = element.$_rare?.is ?? tag;
  const found = name.includes('-') ? registryOf(element)?.$_byName.get(name) : undefined;
  return found?.tag === tag ? found : undefined;
}

function isConstructor(type: unknown): boolean {
  try {
    // A proxy can be constructed only if its target can, and the trap keeps the class out of it.
    return !!Reflect.construct(new Proxy(type as Constructor, { construct: () => ({}) }), []);
  } catch {
    return false;
  }
}

function checkExtended(tag: string): string {
  const isUnknown = elementKind(HTML_NS, tag).Make.prototype === HTMLUnknownElement.prototype;
  if (isCustomName(tag) || isUnknown) throw unsupported(`'${tag}' is not a built-in element.`);
  return tag;
}

export class CustomElementRegistry {
  readonly $_byName = new Map<string, Definition>();
  /** The document whose global registry it is. A scoped one has none. */
  declare $_owner?: Document;
  readonly #names = new Map<unknown, string>();
  readonly #awaited = new Map<string, [Promise<Constructor>, (type: Constructor) => void]>();
  /** The documents that hold, or held, elements of a scoped registry. */
  readonly $_documents = new Set([document]);
  #isDefining = false;

  define(given: string, type: Constructor, options?: { extends?: string } | null): void {
    const [name, extended] = [`${given}`, options?.extends];
    if (!isConstructor(type)) throw new TypeError('A custom element needs a constructor.');
    if (!isCustomName(name)) throw invalidName(name);
    if (this.$_byName.has(name) || this.#names.has(type))
      throw unsupported(`'${name}' or its class is already defined.`);
    if (extended !== undefined && !this.$_owner)
      throw unsupported('A scoped registry cannot extend built-in elements.');
    const tag = extended === undefined ? name : checkExtended(`${extended}`);
    if (this.#isDefining) throw unsupported('Another element is being defined.');
    this.#isDefining = true;
    let definition: Definition;
    try {
      definition = new Definition(this, name, tag, type);
    } finally {
      this.#isDefining = false;
    }
    this.$_byName.set(name, definition);
    this.#names.set(type, name);
    if (this.$_owner ? this.$_owner !== document : this.$_documents.size > 1)
      observeOtherDocuments();
    if (this.$_owner === document || (this.$_owner && !globalDefinitions.has(type)))
      globalDefinitions.set(type, definition);
    withReactions(() => {
      for (const owner of this.$_owner ? [this.$_owner] : this.$_documents)
        upgradeWithin(owner, (each) => lookUpDefinition(each) === definition);
      this.#awaited.get(name)?.[1](type);
      this.#awaited.delete(name);
    });
  }

  get(name: string): Constructor | undefined {
    return this.$_byName.get(`${name}`)?.type;
  }

  getName(type: Constructor): string | null {
    if (typeof type !== 'function') throw new TypeError('A custom element has a constructor.');
    return this.#names.get(type) ?? null;
  }

  whenDefined(given: string): Promise<Constructor> {
    const name = `${given}`;
    if (!isCustomName(name)) return Promise.reject(invalidName(name));
    const type = this.get(name);
    if (type) return Promise.resolve(type);
    if (!this.#awaited.has(name)) {
      let resolve!: (type: Constructor) => void;
      this.#awaited.set(name, [new Promise((settle) => (resolve = settle)), resolve]);
    }
    return this.#awaited.get(name)![0];
  }

  upgrade(root: Node): void {
    checkNode(root);
    withReactions(() => upgradeWithin(root, (each) => registryOf(each) === this));
  }

  /** Becomes the registry of the nodes in a tree that have none. */
  initialize(root: Node): void {
    checkNode(root);
    const isDocument = root.$_kind.type === DOCUMENT;
    if (isDocument && this.$_owner) throw unsupported('A document takes only a scoped registry.');
    const kept = checkRegistry(this, root.$_document);
    this.$_documents.add(root.$_document);
    withReactions(() => {
      for (let node: Node | null = root; node; node = following(node, root)) {
        const takesOne = isElement(node) || (node === root && (isDocument || !!root.$_host));
        if (takesOne && !registryOf(node)) rareOf(node).registry = kept;
        if (isElement(node) && registryOf(node) === this) tryToUpgrade(node);
      }
    });
  }
}
named('CustomElementRegistry', CustomElementRegistry);

function upgradeWithin(root: Node, isWanted: (element: Element) => boolean): void {
  visitAcrossShadows(root, (node) => {
    if (node.$_kind.watched && isWanted(node as Element)) tryToUpgrade(node as Element);
  });
}
