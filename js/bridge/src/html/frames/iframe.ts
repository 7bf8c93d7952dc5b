// `iframe`, and the page's list of frames.
import { onFrame } from '../../base/loop/frames.ts';
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { type Document, document } from '../../dom/document.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { FETCHING, reflect } from '../../dom/reflect.ts';
import { findAll } from '../../dom/tree.ts';
import { exposeName } from '../window/named-properties.ts';
import { onUnload } from '../window/unload.ts';
import type { FrameWindow } from './frame-window.ts';
import { Frame } from './frame.ts';
import { frameHooks } from './hooks.ts';

declare module '../../dom/element.ts' {
  interface Element {
    /** What an `iframe` holds while it is in the page. */
    $_frame?: Frame;
  }
}

const frames = new Set<Frame>();

export class HTMLIFrameElement extends HTMLElement {
  get contentWindow(): FrameWindow | null {
    return this.$_frame?.window ?? null;
  }

  get contentDocument(): Document | null {
    return this.$_frame?.reachableDocument ?? null;
  }

  override $_focusable(): boolean {
    return true;
  }

  override $_connected(): void {
    frames.add((this.$_frame = new Frame(this)));
    exposeName(`${frames.size - 1}`, true);
    exposeName(getAttribute(this, 'name') ?? '', true);
    this.$_frame.followAttributes(true);
  }

  override $_disconnected(): void {
    const frame = this.$_frame;
    if (!frame) return;
    this.$_frame = undefined;
    frames.delete(frame);
    frame.discard();
  }

  override $_attributeChanged(name: string, value: string | null): void {
    if (name === 'name' && this.$_frame) exposeName(value ?? '', true);
    if (name === 'srcdoc' || (name === 'src' && !hasAttribute(this, 'srcdoc')))
      this.$_frame?.followAttributes(false);
  }
}

reflect(HTMLIFrameElement, {
  strings: 'name srcdoc allow width height align scrolling frameBorder',
  emptyIfNull: 'marginHeight marginWidth',
  booleans: 'allowFullscreen',
  keywords: { referrerPolicy: FETCHING.referrerPolicy },
  urls: 'src longDesc',
  tokens: 'sandbox',
});

/** Those in shadow trees are not the window's. */
const listed = () => findAll<HTMLIFrameElement>(document, (each) => each.$_frame);
const isNamed = (name: string) => (each: HTMLElement) => getAttribute(each, 'name') === name;

frameHooks.count = () => listed().length;
frameHooks.windowNamed = (name) =>
  (/^\d+$/.test(name) ? listed()[+name] : listed().find(isNamed(name)))?.contentWindow ?? undefined;
frameHooks.navigateNamed = (url, name) => {
  const element = name ? listed().find(isNamed(name)) : undefined;
  element?.$_frame!.navigate(url);
  return element?.contentWindow ?? undefined;
};

onFrame('intersectionObservers', () => frames.forEach((frame) => frame.updateView()));
onUnload(() => frames.forEach((frame) => frame.discard()));
