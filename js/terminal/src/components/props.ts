// The props that components share.
import type { Snippet } from 'svelte';
import type { AriaAttributes, AriaRole, ClassValue, DOMAttributes } from 'svelte/elements';
import type { Style } from '../style.ts';

export interface Styled {
  /** An object in which numbers count cells, or CSS. */
  style?: Style | string;
  class?: ClassValue;
}

export interface Parent extends Styled {
  children?: Snippet;
}

export interface Focusable extends Styled {
  /** It then takes no keys, and Tab passes it. */
  isDisabled?: boolean;
  /** Takes the focus when it is mounted. Without this it does so only if nothing else has it. */
  autoFocus?: boolean;
  'aria-label'?: string;
}

export type Attributes = AriaAttributes &
  Omit<DOMAttributes<HTMLElement>, 'children'> & {
    id?: string;
    role?: AriaRole;
    tabindex?: number;
  };

const IS_ATTRIBUTE = /^(on[a-z]|aria-|data-|id$|role$|tabindex$|title$)/;

/** Parts the props that go to the element from those that are its style. */
export function split(props: object): { attributes: Attributes; style: Style } {
  const attributes: Record<PropertyKey, unknown> = {};
  const style: Record<PropertyKey, unknown> = {};
  for (const name of Reflect.ownKeys(props)) {
    const isAttribute = typeof name === 'symbol' || IS_ATTRIBUTE.test(name);
    (isAttribute ? attributes : style)[name] = Reflect.get(props, name);
  }
  return { attributes, style: style as Style };
}

/** What stands in an element for a screen reader. */
export function spoken<Label, Children>(
  attributes: Attributes,
  label: Label,
  children: Children,
): Label | Children | undefined {
  if (`${attributes['aria-hidden']}` === 'true') return undefined;
  return attributes['aria-label'] ? label : children;
}
