// `script`. Running one is left to whoever loads the app.
//
// A script runs only if the app's code has asked for one by name, with `createElement`, or if it
// stands in the app's own page. One from anywhere else is inert with nothing having to mark it.
import { hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { childText } from '../../dom/tree.ts';
import { HTMLElement } from '../../dom/html-element.ts';

let runner: ((script: Element) => void) | undefined;
/** The scripts that may still run, each once. */
const allowed = new WeakSet<Element>();

/** Says what runs each script that the app's code makes and connects. */
export function setScriptRunner(run: (script: Element) => void): void {
  runner = run;
}

function prepare(script: HTMLScriptElement): void {
  if (!allowed.has(script) || script.$_id <= 0) return;
  if (!hasAttribute(script, 'src') && childText(script) === '') return;
  allowed.delete(script);
  runner?.(script);
}

export class HTMLScriptElement extends HTMLElement {
  get text(): string {
    return childText(this);
  }

  set text(text: string) {
    this.textContent = text;
  }

  override $_createdByApp(): void {
    allowed.add(this);
  }

  override $_cloned(source: this): void {
    if (allowed.has(source)) allowed.add(this);
  }

  override $_connected(): void {
    prepare(this);
  }

  override $_childrenChanged(): void {
    prepare(this);
  }

  override $_attributeChanged(name: string): void {
    if (name === 'src') prepare(this);
  }
}
