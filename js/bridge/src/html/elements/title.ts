// The page's title, which is also the window's.
import { type Document, document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { SVG_NS } from '../../dom/kinds.ts';
import type { Node } from '../../dom/node.ts';
import { childNamed, childrenOf, childText, findFirst } from '../../dom/tree.ts';
import { splitTokens } from '../../base/webidl.ts';
import { Window } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { HTMLElement } from '../../dom/html-element.ts';

const isSvg = ({ $_kind }: Node, name: string) =>
  $_kind.namespace === SVG_NS && $_kind.localName === name;

function titleElement(owner: Document): Element | null {
  const root = owner.documentElement;
  if (root && isSvg(root, 'svg'))
    return childrenOf(root).find((child): child is Element => isSvg(child, 'title')) ?? null;
  const inHead = owner.head && childNamed(owner.head, 'title');
  return inHead ?? findFirst(owner, (each) => each.$_kind.tag === 'title');
}

export function titleOf(owner: Document): string {
  const element = titleElement(owner);
  return element ? splitTokens(childText(element)).join(' ') : '';
}

export function setTitle(owner: Document, title: string): void {
  const root = owner.documentElement;
  if (!root || !(root.$_kind.tag || isSvg(root, 'svg'))) return;
  const make = () => owner.createElementNS(root.namespaceURI, 'title');
  const element =
    titleElement(owner) ??
    (root.$_kind.tag ? owner.head?.appendChild(make()) : root.insertBefore(make(), root.$_first));
  if (element) element.textContent = title;
}

let shown = '';

function showTitle(): void {
  const title = titleOf(document);
  if (title && title !== shown) call(Window.change, { setTitle: { title: (shown = title) } });
}

export class HTMLTitleElement extends HTMLElement {
  get text(): string {
    return childText(this);
  }

  set text(text: string) {
    this.textContent = text;
  }

  override $_connected(): void {
    queueTask(showTitle);
  }

  override $_childrenChanged(): void {
    if (this.$_id > 0) queueTask(showTitle);
  }
}
