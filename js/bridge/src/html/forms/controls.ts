// The part that holds forms and their controls, each class finished when it is first needed.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { type Interface, mixin } from '../../base/webidl.ts';
import { reflect } from '../../dom/reflect.ts';
import { addAutofill } from './autofill.ts';
import { addSelectionMembers } from './field-selection.ts';
import { forwardMissing, HTMLFieldSetElement, HTMLFormElement, HTMLOutputElement } from './form.ts';
import { meterClass, progressClass } from './gauges.ts';
import { HTMLInputElement } from './input.ts';
import { HTMLOptGroupElement, HTMLOptionElement } from './option.ts';
import { button, control, ENCODINGS, METHODS, URL_ENCODED } from './reflections.ts';
import { HTMLSelectElement } from './select.ts';
import { HTMLTextAreaElement } from './textarea.ts';
import { addControlMembers } from './validity.ts';

export { activateButton } from './button-activation.ts';
export { FormData } from './form-data.ts';
export { HTMLFormControlsCollection, RadioNodeList } from './form.ts';
export { HTMLOptionsCollection } from './select.ts';

const LENGTHS = { maxLength: -1, minLength: -1 };

export function Option(
  text = '',
  value?: string,
  defaultSelected = false,
  selected = false,
): Element {
  const option = document.createElement('option') as HTMLOptionElement;
  if (text) option.text = text;
  if (value !== undefined) option.value = value;
  option.toggleAttribute('selected', !!defaultSelected);
  option.$_setSelectedness(!!selected);
  return option;
}

/** Makes the text that scrolls inside an input count as the input's own overflow. */
function forwardScrolling(type: typeof HTMLInputElement) {
  mixin<HTMLInputElement, object>(type, {
    get scrollLeft(): number {
      return this.$_overflow()?.scrollLeft ?? 0;
    },
    set scrollLeft(left: number) {
      const part = this.$_overflow();
      if (part) part.scrollLeft = left;
    },
    get scrollWidth(): number {
      const part = this.$_overflow();
      return this.clientWidth + (part ? part.scrollWidth - part.clientWidth : 0);
    },
  });
  return type;
}

export const CLASSES: Record<string, () => Interface<Element>> = {
  Input: () =>
    reflect(addSelectionMembers(button(forwardScrolling(addAutofill(HTMLInputElement)))), {
      strings:
        'accept alt defaultValue=value dirName max min pattern placeholder step align useMap',
      booleans: 'defaultChecked=checked multiple readOnly required',
      urls: 'src',
      integers: LENGTHS,
      positive: { size: 20 },
    }),
  TextArea: () =>
    reflect(addSelectionMembers(control(addAutofill(HTMLTextAreaElement))), {
      strings: 'dirName placeholder wrap',
      booleans: 'readOnly required',
      integers: LENGTHS,
      positive: { rows: 2, cols: 20 },
    }),
  Select() {
    forwardMissing(HTMLSelectElement.prototype, (select) => select.options, false);
    const what = { booleans: 'multiple required', unsigned: { size: 0 } };
    return reflect(control(addAutofill(HTMLSelectElement)), what);
  },
  Option: () => reflect(HTMLOptionElement, { booleans: 'disabled defaultSelected=selected' }),
  OptGroup: () => reflect(HTMLOptGroupElement, { strings: 'label', booleans: 'disabled' }),
  Form() {
    forwardMissing(HTMLFormElement.prototype, (form) => form.elements, true);
    return reflect(HTMLFormElement, {
      strings: 'name target rel acceptCharset=accept-charset',
      tokens: 'relList=rel',
      booleans: 'noValidate',
      keywords: {
        method: { values: METHODS, missing: 'get' },
        enctype: { values: ENCODINGS, missing: URL_ENCODED },
        autocomplete: { values: 'on off', missing: 'on' },
      },
    });
  },
  FieldSet: () => control(HTMLFieldSetElement, false),
  Output: () =>
    reflect(addControlMembers(HTMLOutputElement), { strings: 'name', tokens: 'htmlFor=for' }),
  Progress: progressClass,
  Meter: meterClass,
};

Option.prototype = HTMLOptionElement.prototype;
