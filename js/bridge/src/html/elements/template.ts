// The `template` element, whose content belongs to a document in which nothing runs or loads.
import { cloneChildren } from '../../dom/clone.ts';
import { newDocument } from '../../dom/document.ts';
import type { DocumentFragment } from '../../dom/fragment.ts';
import { accessor, once } from '../../base/webidl.ts';
import { HTMLElement } from '../../dom/html-element.ts';

const inertDocument = once(() => newDocument('text/html'));

export class HTMLTemplateElement extends HTMLElement {
  declare $_fragment?: DocumentFragment;

  get content(): DocumentFragment {
    if (!this.$_fragment) {
      this.$_fragment = inertDocument().createDocumentFragment();
      this.$_fragment.$_template = this;
    }
    return this.$_fragment;
  }

  override $_cloned(source: this): void {
    cloneChildren(source.content, this.content, inertDocument());
  }
}

accessor(HTMLTemplateElement.prototype, '$_content', function () {
  return this.content;
});
