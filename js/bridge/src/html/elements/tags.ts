// Gives each HTML tag its class, which is made when it is first needed.
import { collection } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { defineElement, defineLazyElement, HTML_NS } from '../../dom/kinds.ts';
import { findAll } from '../../dom/tree.ts';
import { type Interface, named } from '../../base/webidl.ts';
import { linkClass } from './anchor.ts';
import { HTMLDetailsElement, SummaryElement } from './details.ts';
import { HTMLDialogElement } from './dialog.ts';
import { HTMLElement, HTMLUnknownElement } from '../../dom/html-element.ts';
import { reflect, type Reflection } from '../../dom/reflect.ts';
import { HTMLScriptElement } from './script.ts';
import { HTMLSlotElement } from './slot.ts';
import { cellClass, rowClass, sectionClass, tableClass } from './table.ts';
import { HTMLTemplateElement } from './template.ts';
import { HTMLTitleElement } from './title.ts';
import { onAttribute, watchElement } from '../../dom/hooks.ts';
import { formOwner } from '../forms/control.ts';
import { directionPart, iframePart } from '../lazy-parts.ts';

const WITHOUT_CLASS =
  '*-* abbr acronym address article aside b bdo big center cite code dd dfn dt em figcaption ' +
  'figure footer header hgroup i kbd main mark nav nobr noscript rp rt ruby s samp search section ' +
  'small strike strong sub sup tt u var wbr';

/** Tags whose classes have no members of their own, as `Class` or `Class=tag,tag`. */
const PLAIN =
  'Body BR Div DList=dl Head Heading=h1,h2,h3,h4,h5,h6 HR Html Legend Menu Paragraph=p Pre Span ' +
  'TableCaption=caption UList=ul';

class IsolateElement extends HTMLElement {
  override $_connected(): void {
    directionPart().track(this);
  }
}

const reflecting = (what: Reflection) => () => reflect(class extends HTMLElement {}, what);

const dataListClass = () =>
  class extends HTMLElement {
    get options() {
      return collection(() => findAll(this, (each) => each.$_kind.tag === 'option'));
    }
  };

function objectClass() {
  class Plugin extends HTMLElement {
    get form(): Element | null {
      return formOwner(this);
    }
  }
  return reflect(Plugin, { strings: 'name type width height useMap', urls: 'data' });
}

const CLASSES: Record<string, () => Interface<Element>> = {
  'Anchor=a': linkClass,
  Area: linkClass,
  Base: reflecting({ strings: 'target', urls: 'href' }),
  Data: reflecting({ strings: 'value' }),
  DataList: dataListClass,
  Details: () => reflect(HTMLDetailsElement, { strings: 'name', booleans: 'open' }),
  Dialog: () => reflect(HTMLDialogElement, { booleans: 'open' }),
  Embed: reflecting({ strings: 'type width height', urls: 'src' }),
  IFrame: () => iframePart().HTMLIFrameElement,
  LI: reflecting({ integers: { value: 0 } }),
  Map: reflecting({ strings: 'name' }),
  Meta: reflecting({ strings: 'name content media httpEquiv=http-equiv' }),
  'Mod=ins,del': reflecting({ strings: 'dateTime', urls: 'cite' }),
  Object: objectClass,
  'OList=ol': reflecting({ strings: 'type', booleans: 'reversed', integers: { start: 1 } }),
  'Quote=q,blockquote': reflecting({ urls: 'cite' }),
  Script: () =>
    reflect(HTMLScriptElement, {
      strings: 'type integrity',
      nullable: 'crossOrigin',
      booleans: 'async defer noModule',
      urls: 'src',
    }),
  Slot: () => reflect(HTMLSlotElement, { strings: 'name' }),
  Table: tableClass,
  'TableCell=td,th': cellClass,
  'TableCol=col,colgroup': reflecting({ integers: { span: 1 } }),
  'TableRow=tr': rowClass,
  'TableSection=thead,tbody,tfoot': sectionClass,
  Template: () =>
    reflect(HTMLTemplateElement, {
      booleans: 'shadowRootClonable shadowRootDelegatesFocus shadowRootSerializable',
      keywords: { shadowRootMode: { values: 'open closed' } },
    }),
  Time: reflecting({ strings: 'dateTime' }),
  Title: () => HTMLTitleElement,
};

function define(entry: string, make: () => Interface<Element>): void {
  const [name, tags = name!.toLowerCase()] = entry.split('=');
  defineLazyElement(HTML_NS, tags.replaceAll(',', ' '), `HTML${name}Element`, make);
}

export function installTags(): void {
  defineElement(HTML_NS, '*', HTMLUnknownElement);
  defineElement(HTML_NS, WITHOUT_CLASS, HTMLElement);
  defineElement(HTML_NS, 'summary', named('HTMLElement', SummaryElement));
  defineElement(HTML_NS, 'bdi', named('HTMLElement', IsolateElement));
  onAttribute('dir', (element, value) => {
    if (value?.toLowerCase() !== 'auto') return;
    watchElement(element);
    directionPart().track(element);
  });
  const plain = () => class extends HTMLElement {};
  for (const entry of PLAIN.split(' ')) define(entry, plain);
  for (const entry in CLASSES) define(entry, CLASSES[entry]!);
}
