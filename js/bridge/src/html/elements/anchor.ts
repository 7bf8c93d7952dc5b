// Links.
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { ADDRESS_PARTS } from '../../web/address.ts';
import { accessor, type Interface, mixin } from '../../base/webidl.ts';
import { editingHostOf } from '../editing/editable.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { FETCHING, parseUrlOf, reflect } from '../../dom/reflect.ts';
import { downloadPart, navigationPart } from '../lazy-parts.ts';

function urlOf(link: Element) {
  const address = getAttribute(link, 'href') ?? getAttribute(link, 'xlink:href');
  return address === null ? null : parseUrlOf(link, address);
}

/** Makes a class's elements focusable and followed when clicked, while they have an address. */
export function addLinkBehaviour<T extends Interface<Element>>(type: T): T {
  mixin<Element, object>(type, {
    $_focusable(): boolean {
      return (
        (hasAttribute(this, 'href') || hasAttribute(this, 'xlink:href')) && !editingHostOf(this)
      );
    },
    $_clickedBy: (key: string) => key === 'Enter',
    $_passesClicksOn(): boolean {
      return !hasAttribute(this, 'href') && !hasAttribute(this, 'xlink:href');
    },
    $_activate(): void {
      const url = this.$_focusable!() && urlOf(this);
      if (!url) return;
      const name = getAttribute(this, 'download');
      const saves = name !== null && /^(https?|blob|data):$/.test(url.protocol);
      if (saves) downloadPart().download(url.href, name);
      else navigationPart().followFrom(this, url, getAttribute(this, 'target'));
    },
  });
  return type;
}

export function linkClass() {
  class Link extends HTMLElement {
    declare href: string;

    get origin(): string {
      return urlOf(this)?.origin ?? '';
    }

    get text(): string {
      return this.textContent!;
    }

    set text(text: string) {
      this.textContent = text;
    }

    override toString(): string {
      return this.href;
    }
  }
  for (const part of ADDRESS_PARTS) {
    accessor(
      Link.prototype,
      part,
      function () {
        return urlOf(this)?.[part] ?? (part === 'protocol' ? ':' : '');
      },
      function (value: string) {
        const url = urlOf(this);
        if (url) setAttribute(this, 'href', Object.assign(url, { [part]: value }).href);
      },
    );
  }
  return reflect(addLinkBehaviour(Link), {
    strings: 'target download ping rel hreflang type name coords charset rev shape',
    keywords: { referrerPolicy: FETCHING.referrerPolicy },
    urls: 'href',
    tokens: 'relList=rel',
  });
}
