// `script`. Running one is left to whoever loads the app.
import { hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { childText } from '../../dom/tree.ts';
import { HTMLElement } from '../../dom/html-element.ts';

let runner: ((script: Element) => void) | undefined;

/** Says what runs each script that the app's code makes and connects. */
export function setScriptRunner(run: (script: Element) => void): void {
  runner = run;
}

function prepare(script: HTMLScriptElement): void {
  if (script.$_started || script.$_id <= 0) return;
  if (!hasAttribute(script, 'src') && childText(script) === '') return;
  script.$_started = true;
  runner?.(script);
}

export class HTMLScriptElement extends HTMLElement {
  declare $_started?: boolean;

  get text(): string {
    return childText(this);
  }

  set text(text: string) {
    this.textContent = text;
  }

  override $_cloned(source: this): void {
    this.$_started = source.$_started;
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
