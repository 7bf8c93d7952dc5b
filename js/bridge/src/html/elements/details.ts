// `details` and `summary`.
import { getAttribute, hasAttribute, setFlag } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { attachShadow } from '../../dom/fragment.ts';
import type { Node } from '../../dom/node.ts';
import { childNamed, findAll, rootOf } from '../../dom/tree.ts';
import type { Event } from '../../base/events/event.ts';
import { beganInInteractive } from '../forms/label.ts';
import type { Gesture, Press } from '../input/behaviour.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { addPart, setPartText } from './parts.ts';
import { queueToggle } from './toggle.ts';

/** The other open `details` of the same name. */
function otherOpenDetails(details: Element): Element[] {
  const name = getAttribute(details, 'name');
  const isRival = (each: Element) =>
    each.$_kind.tag === 'details' && each !== details && getAttribute(each, 'name') === name;
  return name ? findAll(rootOf(details), isRival).filter((each) => hasAttribute(each, 'open')) : [];
}

function toggle(details: Element): void {
  setFlag(details, 'open', !hasAttribute(details, 'open'));
}

export class HTMLDetailsElement extends HTMLElement {
  override $_connected(): void {
    if (hasAttribute(this, 'open') && otherOpenDetails(this).length > 0)
      setFlag(this, 'open', false);
    if (this.$_rare?.shadow) return;
    const root = attachShadow(this);
    const summary = addPart(root, 'summary', { tag: 'slot' });
    setPartText(addPart(summary, 'default-summary'), 'Details');
    const content = addPart(root, 'content', { tag: 'slot', pseudo: 'details-content' });
    root.$_route = (child) =>
      child.$_kind.tag === 'summary' && child === childNamed(this, 'summary') ? summary : content;
    root.$_slotsChanged();
  }

  override $_attributeChanged(name: string, value: string | null, old: string | null): void {
    if (name !== 'open' || (value === null) === (old === null)) return;
    queueToggle(this, value !== null);
    if (value !== null) for (const rival of otherOpenDetails(this)) setFlag(rival, 'open', false);
  }

  override $_press({ origin }: Press): Gesture | undefined {
    const isOnDefault = getAttribute(origin as Element, 'ua') === 'default-summary';
    return isOnDefault && rootOf(origin).$_host === this ? { end: () => toggle(this) } : undefined;
  }
}

/** Has no class of its own in HTML, and so goes by the name of its base. */
export class SummaryElement extends HTMLElement {
  override $_focusable(): boolean {
    const parent = this.$_parent;
    return parent?.$_kind.tag === 'details' && childNamed(parent, 'summary') === this;
  }

  override $_clickedBy(key: string): boolean {
    return key === 'Enter' || key === ' ';
  }

  override $_activate(_event: Event, origin: Node): void {
    if (this.$_focusable() && !beganInInteractive(this, origin)) toggle(this.$_parent as Element);
  }
}
