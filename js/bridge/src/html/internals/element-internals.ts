// `ElementInternals`: a custom element's value, validity, states and default semantics.
// https://html.spec.whatwg.org/multipage/custom-elements.html#the-elementinternals-interface
import { DOMException } from '../../base/exception.ts';
import { platform } from '../../base/platform.ts';
import { accessor, illegalConstructor } from '../../base/webidl.ts';
import { definitionFor } from '../../dom/custom/index.ts';
import type { Element } from '../../dom/element.ts';
import type { ShadowRoot } from '../../dom/fragment.ts';
import { rareOf } from '../../dom/node.ts';
import { containsAcrossShadows } from '../../dom/tree.ts';
import { ARIA } from '../elements/element-members.ts';
import { type Control, formOwner } from '../forms/control.ts';
import { labelsOf } from '../forms/label.ts';
import {
  FLAGS,
  validate,
  type ValidityError,
  ValidityState,
  willValidate,
} from '../forms/validity.ts';
import { controlsPart } from '../lazy-parts.ts';
import { CustomStateSet } from './custom-states.ts';
import { hiddenAttribute, setHiddenAttribute } from '../../dom/hidden-attributes.ts';

export { CustomStateSet };
export { associate, reviewWithin } from './form-association.ts';

declare module '../../dom/node.ts' {
  interface RareData {
    internals?: ElementInternals;
  }
}

const unsupported = (why: string) => new DOMException(why, 'NotSupportedError');

function controlOf({ $_element }: ElementInternals): Control {
  if (definitionFor($_element)?.isFormAssociated) return $_element as Control;
  throw unsupported('The element is not form-associated.');
}

export class ElementInternals {
  declare $_element: Element;
  declare $_states?: CustomStateSet;
  declare $_validity?: ValidityState;

  constructor() {
    illegalConstructor();
  }

  get shadowRoot(): ShadowRoot | null {
    const root = this.$_element.$_rare?.shadow;
    return root?.$_init.$_isForInternals ? root : null;
  }

  get states(): CustomStateSet {
    return (this.$_states ??= new CustomStateSet(this.$_element));
  }

  get form(): Element | null {
    return formOwner(controlOf(this));
  }

  get labels() {
    return labelsOf(controlOf(this));
  }

  get willValidate(): boolean {
    return willValidate(controlOf(this));
  }

  get validity(): ValidityState {
    const control = controlOf(this);
    return (this.$_validity ??= new ValidityState(control));
  }

  get validationMessage(): string {
    return controlOf(this).$_validityErrors?.()[0]?.[1] ?? '';
  }

  setFormValue(value: unknown): void {
    const control = controlOf(this);
    const isData = typeof value === 'object' && value instanceof controlsPart().FormData;
    const entries = isData ? [...value] : [];
    const isNone = isData || value === null || value === undefined;
    const isFile = typeof value === 'object' && value instanceof platform.File;
    const values = isNone ? [] : [isFile ? value : `${value}`];
    control.$_submitted = () => values;
    control.$_submittedEntries = () => entries;
  }

  setValidity(flags: Record<string, unknown> | null = {}, message = '', anchor?: Element): void {
    const control = controlOf(this);
    const errors = FLAGS.filter((flag) => flags?.[flag]).map((flag): ValidityError => [
      flag,
      `${message}`,
    ]);
    if (errors.length > 0 && `${message}` === '')
      throw new TypeError('An invalid control needs a message.');
    if (anchor && !containsAcrossShadows(control, anchor))
      throw new DOMException('The anchor is not inside the element.', 'NotFoundError');
    control.$_validityErrors = () => errors;
    control.$_validationAnchor = anchor;
    control.$_changed?.();
  }

  checkValidity(): boolean {
    return validate([controlOf(this)], false);
  }

  reportValidity(): boolean {
    return validate([controlOf(this)], true);
  }
}

for (const name of ['role', ...ARIA.split(' ').map((each) => `aria${each}`)]) {
  const attribute = name.toLowerCase().replace('aria', 'aria-');
  accessor(
    ElementInternals.prototype,
    name,
    function () {
      return hiddenAttribute(this.$_element, attribute);
    },
    function (value: unknown) {
      setHiddenAttribute(
        this.$_element,
        attribute,
        value === null || value === undefined ? null : `${value}`,
      );
    },
  );
}

export function attachInternals(element: Element): ElementInternals {
  const definition = definitionFor(element);
  if (!definition || definition.name !== definition.tag)
    throw unsupported('Only an autonomous custom element has internals.');
  if (definition.disabledFeatures.includes('internals'))
    throw unsupported('Its class disables internals.');
  if (element.$_rare?.internals) throw unsupported('The element has its internals already.');
  const internals = Object.create(ElementInternals.prototype) as ElementInternals;
  internals.$_element = element;
  return (rareOf(element).internals = internals);
}
