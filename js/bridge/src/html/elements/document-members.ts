// The members that documents get from HTML.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { MakeDoctype } from '../../dom/character-data.ts';
import { collection, liveList, NodeList, untilChanged } from '../../dom/collections.ts';
import { Document, document, isQuirky } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { encodingPart, traversalPart } from '../../dom/lazy-parts.ts';
import { isPageVisible, readyState } from '../window/load.ts';
import { type Node, rareOf } from '../../dom/node.ts';
import type { Filter } from '../../dom/traversal.ts';
import type { HTMLElement } from '../../dom/html-element.ts';
import { childNamed, findAll } from '../../dom/tree.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import { Event } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { exposeLazily } from '../../base/globals.ts';
import { implementationPart, writingPart } from '../lazy-parts.ts';
import { setTitle, titleOf } from './title.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    documentLists?: Record<string, object>;
  }
}

export function fillEmptyPage(owner: Document): Document {
  const root = owner.createElement('html');
  root.append(owner.createElement('head'), owner.createElement('body'));
  owner.appendChild(new MakeDoctype('html', null, null));
  owner.appendChild(root);
  return owner;
}

const LISTS: Record<string, (element: Element) => boolean> = {
  forms: (each) => each.$_kind.tag === 'form',
  images: (each) => each.$_kind.tag === 'img',
  scripts: (each) => each.$_kind.tag === 'script',
  embeds: (each) => each.$_kind.tag === 'embed',
  plugins: (each) => each.$_kind.tag === 'embed',
  anchors: (each) => each.$_kind.tag === 'a' && hasAttribute(each, 'name'),
  applets: () => false,
  links: (each) => /^(a|area)$/.test(each.$_kind.tag) && hasAttribute(each, 'href'),
};

/** The legacy way to make an event, which names its class. */
function createEvent(name: string): Event {
  const singular = `${name}`.replace(/^HTML|s$/g, '');
  // Libraries take a `TouchEvent` made in this way as the sign of a phone.
  const type: unknown = singular !== 'TouchEvent' && Reflect.get(globalThis, singular);
  if (type === Event || (typeof type === 'function' && type.prototype instanceof Event)) {
    return new (type as typeof Event)('');
  }
  throw new DOMException(`'${name}' is not a kind of event.`, 'NotSupportedError');
}

export function installDocumentMembers(): void {
  mixin(Document, {
    get title(): string {
      return titleOf(this);
    },
    set title(title: string) {
      setTitle(this, `${title}`);
    },
    get dir(): string {
      return childNamed<HTMLElement>(this, 'html')?.dir ?? '';
    },
    set dir(value: string) {
      childNamed(this, 'html')?.setAttribute('dir', value);
    },
    get defaultView(): unknown {
      return this === document ? globalThis : (this.$_frame?.window ?? null);
    },
    get implementation(): object {
      return implementationPart().implementationOf(this);
    },
    get compatMode(): string {
      return isQuirky(this) ? 'BackCompat' : 'CSS1Compat';
    },
    get readyState(): string {
      return this === document ? readyState : 'complete';
    },
    /** The present, as for any document whose source gives no date. */
    get lastModified(): string {
      const now = new Date();
      const join = (parts: number[], mark: string) =>
        parts.map((part) => `${part}`.padStart(2, '0')).join(mark);
      const day = join([now.getMonth() + 1, now.getDate(), now.getFullYear()], '/');
      return `${day} ${join([now.getHours(), now.getMinutes(), now.getSeconds()], ':')}`;
    },
    get hidden(): boolean {
      return this !== document || !isPageVisible;
    },
    get visibilityState(): string {
      return this.hidden ? 'hidden' : 'visible';
    },
    getElementsByName(name: string) {
      const find = () =>
        findAll(this, (each) => each.$_kind.tag && getAttribute(each, 'name') === `${name}`);
      return liveList<Node, NodeList>(NodeList, untilChanged(find, true));
    },
    open(): Document {
      return writingPart().open(this);
    },
    write(...texts: string[]): void {
      writingPart().write(this, texts.map(String).join(''));
    },
    writeln(...texts: string[]): void {
      writingPart().write(this, `${texts.map(String).join('')}\n`);
    },
    close(): void {
      writingPart().close(this);
    },
    createEvent,
    createTreeWalker: (root: Node, show?: number, filter?: Filter) =>
      new (traversalPart().TreeWalker)(root, show, filter),
    createNodeIterator: (root: Node, show?: number, filter?: Filter) =>
      new (traversalPart().NodeIterator)(root, show, filter),
  });
  for (const name of ['characterSet', 'charset', 'inputEncoding']) {
    accessor(Document.prototype, name, function () {
      return encodingPart().asWritten(encodingPart().encodingOf(this));
    });
  }
  const fixed = { referrer: '', pointerLockElement: null };
  for (const [name, value] of Object.entries(fixed))
    accessor(Document.prototype, name, () => value);
  // As in a browser that refuses cookies, which `navigator.cookieEnabled` says.
  accessor(Document.prototype, 'cookie', String, () => {});
  for (const [name, test] of Object.entries(LISTS)) {
    accessor(Document.prototype, name, function () {
      const lists = (rareOf(this).documentLists ??= {});
      return (lists[name === 'plugins' ? 'embeds' : name] ??= collection(
        () => findAll(this, test),
        true,
      ));
    });
  }
  exposeLazily(implementationPart, 'DOMImplementation');
  defineHandlers(Document.prototype, 'readystatechange visibilitychange');
}
