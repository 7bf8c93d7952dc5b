// The reflected properties that several controls share.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { accessor, type Interface } from '../../base/webidl.ts';
import { reflectElement } from '../elements/element-attribute.ts';
import { reflect, resolveUrl } from '../../dom/reflect.ts';
import { addControlMembers } from './validity.ts';

export const METHODS = 'get post dialog';
export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const ENCODINGS = `${URL_ENCODED} multipart/form-data text/plain`;

export function control<T extends Interface<Element>>(type: T, hasLabels = true): T {
  return reflect(addControlMembers(type, hasLabels), { strings: 'name', booleans: 'disabled' });
}

export function button<T extends Interface<Element>>(type: T): T {
  reflectElement(type, 'popoverTargetElement', 'popovertarget');
  accessor(
    type.prototype,
    'formAction',
    function () {
      return actionOf(this, 'formaction');
    },
    function (value: string) {
      this.setAttribute('formaction', value);
    },
  );
  return reflect(control(type), {
    strings: 'formTarget',
    booleans: 'formNoValidate',
    keywords: {
      formMethod: { values: METHODS, invalid: 'get' },
      formEnctype: { values: ENCODINGS, invalid: URL_ENCODED },
      popoverTargetAction: { values: 'toggle show hide', missing: 'toggle' },
    },
  });
}

/** An `action`, which is the page's address while its attribute is empty. */
export function actionOf(element: Element, attribute: string): string {
  const address = getAttribute(element, attribute);
  return address ? resolveUrl(element, address) : element.$_document.URL;
}
