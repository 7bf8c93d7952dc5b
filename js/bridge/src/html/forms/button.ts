// `button`.
import { getAttribute, hasAttribute, setAttribute } from '../../dom/attributes.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { formOwner } from './control.ts';
import { controlsPart } from '../lazy-parts.ts';

export class HTMLButtonElement extends HTMLElement {
  declare value: string;

  get type(): string {
    const type = getAttribute(this, 'type')?.toLowerCase();
    if (type === 'button' || type === 'reset' || type === 'submit') return type;
    return hasAttribute(this, 'commandfor') ? 'button' : 'submit';
  }

  set type(value: string) {
    setAttribute(this, 'type', `${value}`);
  }

  override $_focusable(): boolean {
    return true;
  }

  override $_clickedBy(key: string): boolean {
    return key === 'Enter' || key === ' ';
  }

  override $_activate(): void {
    const hasTarget = hasAttribute(this, 'popovertarget') || hasAttribute(this, 'commandfor');
    if (hasTarget || formOwner(this)) controlsPart().activateButton(this);
  }
}
