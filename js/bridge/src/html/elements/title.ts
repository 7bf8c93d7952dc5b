// The page's title, which is also the window's.
import { type Document, document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { childNamed, childText, findFirst } from '../../dom/tree.ts';
import { splitTokens } from '../../base/webidl.ts';
import { Window } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { HTMLElement } from '../../dom/html-element.ts';

function titleElement(owner: Document): Element | null {
  const inHead = owner.head && childNamed(owner.head, 'title');
  return inHead ?? findFirst(owner, (each) => each.$_kind.tag === 'title');
}

export function titleOf(owner: Document): string {
  const element = titleElement(owner);
  return element ? splitTokens(childText(element)).join(' ') : '';
}

export function setTitle(owner: Document, title: string): void {
  const element = titleElement(owner) ?? owner.head?.appendChild(owner.createElement('title'));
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
