// `label`, which passes clicks on to its control.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { liveList, NodeList, untilChanged } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { elementById } from '../../dom/ids.ts';
import { type Node, rareOf } from '../../dom/node.ts';
import { findAll, findFirst, flatAncestors, rootOf } from '../../dom/tree.ts';
import type { Event } from '../../base/events/event.ts';
import { focusByScript, type FocusOptions, focusTarget, moveFocus } from '../focus/focus.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { formOwner, isFormAssociated } from './control.ts';
import { inputPart } from '../lazy-parts.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    labels?: NodeList<Element>;
  }
}

function isLabelable(element: Element): boolean {
  const { tag } = element.$_kind;
  if (tag === 'input') return getAttribute(element, 'type')?.toLowerCase() !== 'hidden';
  return /^(button|meter|output|progress|select|textarea)$/.test(tag) || isFormAssociated(element);
}

export function labelledControl(label: Element): Element | null {
  const id = getAttribute(label, 'for');
  if (id === null) return findFirst(label, isLabelable);
  const element = elementById(rootOf(label), id);
  return element && isLabelable(element) ? element : null;
}

export function labelsOf(control: Element) {
  const labels = (each: Element) =>
    each.$_kind.tag === 'label' && labelledControl(each) === control;
  const find = untilChanged(() => findAll(rootOf(control), labels), true);
  return (rareOf(control).labels ??= liveList(NodeList<Element>, find));
}

/** Whether a click began in something inside `outer` that has a use of its own for clicks. */
export function beganInInteractive(outer: Element, origin: Node): boolean {
  const chain = flatAncestors(origin);
  return chain.slice(0, chain.indexOf(outer)).some((each) => {
    const { tag } = each.$_kind;
    if (tag === 'input') return isLabelable(each);
    return tag === 'a'
      ? hasAttribute(each, 'href')
      : /^(audio|video)$/.test(tag)
        ? hasAttribute(each, 'controls')
        : tag === 'img'
          ? hasAttribute(each, 'usemap')
          : /^(button|details|embed|iframe|label|select|textarea)$/.test(tag);
  });
}

export class HTMLLabelElement extends HTMLElement {
  get control(): Element | null {
    return labelledControl(this);
  }

  get form(): Element | null {
    return this.control && formOwner(this.control);
  }

  /** As in Chromium, a label that takes no focus passes it on. */
  override focus(options?: FocusOptions): void {
    const control = focusTarget(this) ? this : this.control;
    if (control) focusByScript(control, options);
  }

  override $_activate(event: Event, origin: Node): void {
    const { control } = this;
    if (!control || control.contains(origin) || beganInInteractive(this, origin)) return;
    const target = focusTarget(control);
    if (target) moveFocus(target, 'mouse');
    inputPart().simulateClick(control, event.isTrusted, event);
  }
}
