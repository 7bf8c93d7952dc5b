// Boxes that the runtime shows above the page, out of its script's sight.
//
// They live in a built-in shadow tree, whose host the engine has as a child of the root element
// although the DOM does not.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { attachShadow, type ShadowRoot } from '../../dom/fragment.ts';
import { connect, release, takeWatched } from '../../dom/mirror.ts';
import { addPart } from './parts.ts';
import { setOnTop } from './top-layer.ts';

let overlays: { root: ShadowRoot; page: Element } | undefined;

/** Adds a box that `controls.css` styles by its name. Remove it like any node. */
export function addOverlay(name: string): Element | undefined {
  const page = document.documentElement;
  if (!page) return undefined;
  if (overlays?.page !== page) {
    if (overlays) release(overlays.root.$_host);
    const host = document.createElement('rvst-overlays');
    overlays = { root: attachShadow(host), page };
    connect(host, page.$_id, 0);
    takeWatched();
  }
  const box = addPart(overlays.root, name);
  setOnTop(box, true);
  return box;
}
