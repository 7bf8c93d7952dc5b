// Elements that only old markup has. They reflect their attributes, and do nothing more.
// https://html.spec.whatwg.org/multipage/obsolete.html#requirements-for-implementations
import { HTMLElement } from '../../dom/html-element.ts';
import { reflect } from '../../dom/reflect.ts';

export const HTMLFontElement = reflect(class extends HTMLElement {}, {
  strings: 'face size',
  emptyIfNull: 'color',
});

export const HTMLFrameElement = reflect(class extends HTMLElement {}, {
  strings: 'name scrolling frameBorder',
  emptyIfNull: 'marginHeight marginWidth',
  booleans: 'noResize',
  urls: 'src longDesc',
});

export const HTMLFrameSetElement = reflect(class extends HTMLElement {}, { strings: 'cols rows' });

export const HTMLMarqueeElement = reflect(class extends HTMLElement {}, {
  strings: 'behavior bgColor direction height width',
  booleans: 'trueSpeed',
  unsigned: { hspace: 0, vspace: 0, scrollAmount: 6, scrollDelay: 85 },
});
