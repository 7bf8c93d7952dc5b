// The members that elements get from HTML and ARIA.
import { computedValue } from '../../view/css/computed.ts';
import { getAttribute } from '../../dom/attributes.ts';
import { onAttribute } from '../../dom/hooks.ts';
import { Element } from '../../dom/element.ts';
import { flatAncestors } from '../../dom/tree.ts';
import { expose, mixin } from '../../base/webidl.ts';
import { hasBox } from '../../view/geometry/for-input.ts';
import { datasetOf, DOMStringMap } from './dataset.ts';
import { HTMLElement, MathMLElement, SVGElement } from '../../dom/html-element.ts';
import { reflect } from '../../dom/reflect.ts';
import { fullscreenPart, inputPart } from '../lazy-parts.ts';
import { Document } from '../../dom/document.ts';
import { type Node, rareOf } from '../../dom/node.ts';
import { ShadowRoot } from '../../dom/fragment.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    /** One that script has set, which stays out of the attribute so that no selector can read it. */
    nonce?: string;
  }
}

export const ARIA =
  'BrailleLabel BrailleRoleDescription ColIndexText RowIndexText ' +
  'Atomic AutoComplete Busy Checked ColCount ColIndex ColSpan Current Description Disabled ' +
  'Expanded HasPopup Hidden Invalid KeyShortcuts Label Level Live Modal MultiLine ' +
  'MultiSelectable Orientation Placeholder PosInSet Pressed ReadOnly Relevant Required ' +
  'RoleDescription RowCount RowIndex RowSpan Selected SetSize Sort ValueMax ValueMin ValueNow ValueText';

export function installElementMembers(): void {
  expose({ DOMStringMap });
  const aria = ARIA.split(' ').map((name) => `aria${name}=aria-${name.toLowerCase()}`);
  reflect(Element, { strings: 'slot', nullable: `role ${aria.join(' ')}`, tokens: 'part' });
  for (const type of [HTMLElement, SVGElement, MathMLElement]) {
    reflect(type, { booleans: 'autofocus' });
    mixin<Element, object>(type, {
      get dataset() {
        return datasetOf(this);
      },
      get nonce(): string {
        return this.$_rare?.nonce ?? getAttribute(this, 'nonce') ?? '';
      },
      set nonce(value: string) {
        rareOf(this).nonce = `${value}`;
      },
    });
  }
  onAttribute('nonce', (element) => element.$_rare && (element.$_rare.nonce = undefined));
  const shownIn = (root: Node) => fullscreenPart.loaded?.fullscreenElementIn(root) ?? null;
  for (const type of [Document, ShadowRoot]) {
    mixin<Node, object>(type, {
      get fullscreenElement() {
        return shownIn(this);
      },
    });
  }
  mixin(Document, {
    get fullscreenEnabled(): boolean {
      return fullscreenPart().isEnabled;
    },
    exitFullscreen: () => fullscreenPart().exitFullscreen(),
  });
  mixin(Element, {
    requestFullscreen(): Promise<void> {
      return fullscreenPart().requestFullscreen(this);
    },
    checkVisibility(options?: Record<string, boolean>): boolean {
      const asksVisibility = options?.visibilityProperty || options?.checkVisibilityCSS;
      const asksOpacity = options?.opacityProperty || options?.checkOpacity;
      if (!hasBox(this) || (asksVisibility && computedValue(this, 'visibility') !== 'visible'))
        return false;
      return (
        !asksOpacity || flatAncestors(this).every((each) => computedValue(each, 'opacity') !== '0')
      );
    },
  });
  mixin(HTMLElement, {
    click(): void {
      inputPart().simulateClick(this, false);
    },
  });
}
