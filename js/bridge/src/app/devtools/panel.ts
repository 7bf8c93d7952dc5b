// A layer over the app for the developer's eyes, which the app's styles do not reach.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';

const BASE =
  'all: initial; position: fixed; z-index: 2147483647; box-sizing: border-box; font: 13px/1.5 monospace; white-space: pre-wrap;';

/** Makes a panel that is not in the page until `show` gives it text. */
export function createPanel(name: string, style: string) {
  const element: Element = document.createElement(`rvst-${name}`);
  return {
    element,
    show(text: string | null, moreStyle = ''): void {
      if (text === null) return element.remove();
      element.textContent = text;
      element.setAttribute('style', BASE + style + moreStyle);
      if (!element.isConnected) document.body!.append(element);
    },
  };
}
