// Gives each HTML tag its class, which is made when it is first needed.
import { windowTarget } from '../../base/events/event-target.ts';
import { handlerOf, setHandler, WINDOW_HANDLERS } from '../../base/events/handlers.ts';
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import { document, noteBaseElement } from '../../dom/document.ts';
import { lazily } from '../../host/parts.ts';
import { announceBase } from '../../view/css/sheet-owners.ts';
import { parseUrl } from '../../web/address.ts';
import { collection } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { defineElement, defineLazyElement, HTML_NS } from '../../dom/kinds.ts';
import { findAll } from '../../dom/tree.ts';
import { accessor, type Interface, named } from '../../base/webidl.ts';
import { linkClass } from './anchor.ts';
import { HTMLDetailsElement, SummaryElement } from './details.ts';
import { HTMLDialogElement } from './dialog.ts';
import { HTMLElement, HTMLUnknownElement } from '../../dom/html-element.ts';
import { FETCHING, reflect, type Reflection } from '../../dom/reflect.ts';
import { HTMLScriptElement } from './script.ts';
import { HTMLSlotElement } from './slot.ts';
import { CELL_ALIGNMENT, cellClass, rowClass, sectionClass, tableClass } from './table.ts';
import { HTMLTemplateElement } from './template.ts';
import { HTMLTitleElement } from './title.ts';
import { onAttribute, watchElement } from '../../dom/hooks.ts';
import { formOwner } from '../forms/control.ts';
import { directionPart, embeddedPart, iframePart } from '../lazy-parts.ts';

const WITHOUT_CLASS =
  '*-* abbr acronym address article aside b basefont bdo big center cite code dd dfn dt em figcaption ' +
  'figure footer header hgroup i kbd main mark nav nobr noembed noframes noscript plaintext rb rp ' +
  'rt rtc ruby s samp search section small strike strong sub sup tt u var wbr';

/** Classes that only have some strings, by `Class` or `Class=tag,tag`. */
const PLAIN = {
  BR: 'clear',
  Div: 'align',
  Head: undefined,
  'Heading=h1,h2,h3,h4,h5,h6': 'align',
  Html: 'version',
  'Paragraph=p': 'align',
  Span: undefined,
  'TableCaption=caption': 'align',
};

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

function legendClass() {
  class Legend extends HTMLElement {
    get form(): Element | null {
      return this.$_parent?.$_kind.tag === 'fieldset' ? formOwner(this.$_parent as Element) : null;
    }
  }
  return reflect(Legend, { strings: 'align' });
}

/** Its handlers for these events are the window's. */
function withWindowHandlers<T extends Interface<Element>>(type: T): T {
  for (const event of `blur error focus load resize scroll ${WINDOW_HANDLERS}`.split(' ')) {
    const target = (element: Element) => (element.$_document === document ? windowTarget : null);
    accessor<Element, unknown>(
      type.prototype,
      `on${event}`,
      function () {
        return target(this) && handlerOf(windowTarget, event);
      },
      function (value) {
        if (target(this)) setHandler(windowTarget, event, value);
      },
    );
  }
  return type;
}

const bodyClass = () =>
  reflect(withWindowHandlers(class extends HTMLElement {}), {
    strings: 'background',
    emptyIfNull: 'text link vLink aLink bgColor',
  });

function baseClass() {
  class Base extends HTMLElement {
    get href(): string {
      const address = getAttribute(this, 'href') ?? '';
      return parseUrl(address, this.$_document.$_url)?.href ?? address;
    }

    set href(address: string) {
      setAttribute(this, 'href', `${address}`);
    }

    override $_connected(): void {
      announceBase();
    }

    override $_disconnected(): void {
      announceBase();
    }

    override $_attributeChanged(): void {
      if (this.$_id > 0) announceBase();
    }
  }
  noteBaseElement();
  return reflect(Base, { strings: 'target' });
}

const obsoletePart = lazily(() => import('./obsolete.ts'));

const CLASSES: Record<string, () => Interface<Element>> = {
  'Anchor=a': linkClass,
  Area: () => reflect(linkClass(), { strings: 'alt', booleans: 'noHref' }),
  Base: baseClass,
  Body: bodyClass,
  Data: reflecting({ strings: 'value' }),
  DataList: dataListClass,
  Details: () => reflect(HTMLDetailsElement, { strings: 'name', booleans: 'open' }),
  Dialog: () => reflect(HTMLDialogElement, { booleans: 'open' }),
  'Directory=dir': reflecting({ booleans: 'compact' }),
  'DList=dl': reflecting({ booleans: 'compact' }),
  Embed: () => embeddedPart().HTMLEmbedElement,
  Font: () => obsoletePart().HTMLFontElement,
  Frame: () => obsoletePart().HTMLFrameElement,
  FrameSet: () => withWindowHandlers(obsoletePart().HTMLFrameSetElement),
  HR: reflecting({ strings: 'align color size width', booleans: 'noShade' }),
  IFrame: () => iframePart().HTMLIFrameElement,
  Legend: legendClass,
  LI: reflecting({ strings: 'type', integers: { value: 0 } }),
  Map: reflecting({ strings: 'name' }),
  Marquee: () => obsoletePart().HTMLMarqueeElement,
  Menu: reflecting({ booleans: 'compact' }),
  Meta: reflecting({ strings: 'name content media scheme httpEquiv=http-equiv' }),
  'Mod=ins,del': reflecting({ strings: 'dateTime', urls: 'cite' }),
  Object: () => embeddedPart().HTMLObjectElement,
  'OList=ol': reflecting({ strings: 'type', booleans: 'reversed compact', integers: { start: 1 } }),
  Param: reflecting({ strings: 'name value type valueType' }),
  'Pre=pre,listing,xmp': reflecting({ integers: { width: 0 } }),
  'Quote=q,blockquote': reflecting({ urls: 'cite' }),
  Script: () =>
    reflect(HTMLScriptElement, {
      strings: 'type integrity charset event htmlFor=for',
      keywords: FETCHING,
      booleans: 'async defer noModule',
      urls: 'src',
    }),
  Slot: () => reflect(HTMLSlotElement, { strings: 'name' }),
  Table: () =>
    reflect(tableClass(), {
      strings: 'align border frame rules summary width',
      emptyIfNull: 'bgColor cellPadding cellSpacing',
    }),
  'TableCell=td,th': cellClass,
  'TableCol=col,colgroup': reflecting({
    strings: `${CELL_ALIGNMENT} width`,
    clamped: { span: [1, 1000] },
  }),
  'TableRow=tr': () => reflect(rowClass(), { strings: CELL_ALIGNMENT, emptyIfNull: 'bgColor' }),
  'TableSection=thead,tbody,tfoot': () => reflect(sectionClass(), { strings: CELL_ALIGNMENT }),
  Template: () =>
    reflect(HTMLTemplateElement, {
      strings: 'shadowRootCustomElementRegistry',
      booleans: 'shadowRootClonable shadowRootDelegatesFocus shadowRootSerializable',
      keywords: { shadowRootMode: { values: 'open closed' } },
    }),
  Time: reflecting({ strings: 'dateTime' }),
  Title: () => HTMLTitleElement,
  'UList=ul': reflecting({ strings: 'type', booleans: 'compact' }),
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
  for (const [entry, strings] of Object.entries(PLAIN)) define(entry, reflecting({ strings }));
  for (const entry in CLASSES) define(entry, CLASSES[entry]!);
}
