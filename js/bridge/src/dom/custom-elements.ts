// Custom elements, as far as a page without any needs them. The rest is in custom/.
import { exposeLazily } from '../base/globals.ts';
import { accessor } from '../base/webidl.ts';
import { STATE_UNDEFINED } from '../host/ops.generated.ts';
import { getAttribute } from './attributes.ts';
import type { CustomElementRegistry } from './custom/registry.ts';
import { Document } from './document.ts';
import { Element } from './element.ts';
import { ShadowRoot } from './fragment.ts';
import { onAttribute, onCreated, watchElement } from './hooks.ts';
import { isCustomName } from './kinds.ts';
import { customPart } from './lazy-parts.ts';
import { setState } from './mirror.ts';
import { type Node, rareOf } from './node.ts';

declare module './node.ts' {
  interface RareData {
    /** The name of the customized built-in element that it was made as. */
    is?: string;
    /** A scoped registry, or null for none. Left out, it is the global one of the node's document. */
    registry?: CustomElementRegistry | null;
  }
}

/** Hears of each form-associated element as it is made or upgraded. */
export let formAssociatedHook: (element: Element) => void;

export function onFormAssociated(hook: typeof formAssociatedHook): void {
  formAssociatedHook = hook;
}

function created(element: Element): void {
  const { tag } = element.$_kind;
  if (!isCustomName(tag)) {
    const is = tag ? (element.$_rare?.is ?? getAttribute(element, 'is')) : null;
    if (is === null) return;
    rareOf(element).is = is;
  }
  setState(element, STATE_UNDEFINED, true);
  customPart.loaded?.tryToUpgrade(element);
}

export function installCustomElements(): void {
  exposeLazily(customPart, 'CustomElementRegistry customElements');
  for (const { prototype } of [Document, Element, ShadowRoot]) {
    accessor<Node, never>(prototype, 'customElementRegistry', function () {
      return customPart().registryOf(this);
    });
  }
  onAttribute('is', watchElement);
  onCreated(created);
}
