// Gives the elements of forms their classes, each finished when it is first needed.
import { document } from '../dom/document.ts';
import type { Element } from '../dom/element.ts';
import { defineLazyElement, HTML_NS } from '../dom/kinds.ts';
import { accessor, defineGlobal, expose, type Interface } from '../dom/webidl.ts';
import { onFocusChange } from '../focus/focus.ts';
import { reflectElement } from '../html/element-attribute.ts';
import { reflect } from '../html/reflect.ts';
import { HTMLButtonElement } from './button.ts';
import { addSelectionMembers } from './field-selection.ts';
import { FormData } from './form-data.ts';
import {
  actionOf,
  forwardMissing,
  HTMLFieldSetElement,
  HTMLFormControlsCollection,
  HTMLFormElement,
  HTMLOutputElement,
  RadioNodeList,
} from './form.ts';
import { meterClass, progressClass } from './gauges.ts';
import { HTMLInputElement } from './input.ts';
import { HTMLLabelElement } from './label.ts';
import { HTMLOptGroupElement, HTMLOptionElement } from './option.ts';
import { HTMLOptionsCollection, HTMLSelectElement } from './select.ts';
import { HTMLTextAreaElement } from './textarea.ts';
import { addControlMembers, hideValidationMessage, ValidityState } from './validity.ts';

const METHODS = 'get post dialog';
const URL_ENCODED = 'application/x-www-form-urlencoded';
const ENCODINGS = `${URL_ENCODED} multipart/form-data text/plain`;
const LENGTHS = { maxLength: -1, minLength: -1 };

function control<T extends Interface<Element>>(type: T): T {
  return reflect(addControlMembers(type), { strings: 'name', booleans: 'disabled' });
}

function button<T extends Interface<Element>>(type: T): T {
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

function Option(text = '', value?: string, defaultSelected = false, selected = false): Element {
  const option = document.createElement('option') as HTMLOptionElement;
  if (text) option.text = text;
  if (value !== undefined) option.value = value;
  option.toggleAttribute('selected', !!defaultSelected);
  option.$_mark(!!selected);
  return option;
}

const CLASSES: Record<string, () => Interface<Element>> = {
  Input: () =>
    reflect(addSelectionMembers(button(HTMLInputElement)), {
      strings:
        'accept alt autocomplete defaultValue=value dirName max min pattern placeholder step',
      booleans: 'defaultChecked=checked multiple readOnly required',
      urls: 'src',
      integers: { ...LENGTHS, size: 20 },
    }),
  TextArea: () =>
    reflect(addSelectionMembers(control(HTMLTextAreaElement)), {
      strings: 'autocomplete dirName placeholder wrap',
      booleans: 'readOnly required',
      integers: { ...LENGTHS, rows: 2, cols: 20 },
    }),
  Button() {
    reflectElement(HTMLButtonElement, 'commandForElement', 'commandfor');
    return reflect(button(HTMLButtonElement), { strings: 'value command' });
  },
  Select() {
    forwardMissing(HTMLSelectElement.prototype, (select) => select.options);
    const what = { strings: 'autocomplete', booleans: 'multiple required', integers: { size: 0 } };
    return reflect(control(HTMLSelectElement), what);
  },
  Option: () => reflect(HTMLOptionElement, { booleans: 'disabled defaultSelected=selected' }),
  OptGroup: () => reflect(HTMLOptGroupElement, { strings: 'label', booleans: 'disabled' }),
  Form() {
    forwardMissing(HTMLFormElement.prototype, (form) => form.elements);
    return reflect(HTMLFormElement, {
      strings: 'name target rel acceptCharset=accept-charset',
      booleans: 'noValidate',
      keywords: {
        method: { values: METHODS, missing: 'get' },
        enctype: { values: ENCODINGS, missing: URL_ENCODED },
        autocomplete: { values: 'on off', missing: 'on' },
      },
    });
  },
  FieldSet: () => control(HTMLFieldSetElement),
  Output: () =>
    reflect(addControlMembers(HTMLOutputElement), { strings: 'name', tokens: 'htmlFor=for' }),
  Label: () => reflect(HTMLLabelElement, { strings: 'htmlFor=for' }),
  Progress: progressClass,
  Meter: meterClass,
};

export function installForms(): void {
  for (const name in CLASSES) {
    defineLazyElement(HTML_NS, name.toLowerCase(), `HTML${name}Element`, CLASSES[name]!);
  }
  expose({
    FormData,
    ValidityState,
    RadioNodeList,
    HTMLFormControlsCollection,
    HTMLOptionsCollection,
  });
  Option.prototype = HTMLOptionElement.prototype;
  defineGlobal('Option', Option);
  onFocusChange(hideValidationMessage);
}
