// Gives the elements of forms their classes. Buttons and labels alone need no further code.
import { defineLazyElement, HTML_NS } from '../../dom/kinds.ts';
import { expose, lazyGlobal, mixin } from '../../base/webidl.ts';
import { onFocusChange } from '../focus/focus.ts';
import { reflectElement } from '../elements/element-attribute.ts';
import { reflect } from '../../dom/reflect.ts';
import { HTMLButtonElement } from './button.ts';
import { HTMLLabelElement } from './label.ts';
import { button } from './reflections.ts';
import { hideValidationMessage, ValidityState } from './validity.ts';
import { onFormAssociated } from '../../dom/custom-elements.ts';
import { onAttribute } from '../../dom/hooks.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { controlsPart, internalsPart } from '../lazy-parts.ts';
import { exposeLazily } from '../../base/globals.ts';

const CONTROLS = 'Input TextArea Select Option OptGroup Form FieldSet Output Progress Meter';

export function installForms(): void {
  for (const name of CONTROLS.split(' ')) {
    const make = () => controlsPart().CLASSES[name]!();
    defineLazyElement(HTML_NS, name.toLowerCase(), `HTML${name}Element`, make);
  }
  defineLazyElement(HTML_NS, 'button', 'HTMLButtonElement', () => {
    reflectElement(HTMLButtonElement, 'commandForElement', 'commandfor');
    return reflect(button(HTMLButtonElement), { strings: 'value command' });
  });
  defineLazyElement(HTML_NS, 'label', 'HTMLLabelElement', () =>
    reflect(HTMLLabelElement, { strings: 'htmlFor=for' }),
  );
  expose({ ValidityState });
  exposeLazily(
    controlsPart,
    'FormData RadioNodeList HTMLFormControlsCollection HTMLOptionsCollection',
  );
  lazyGlobal('Option', () => controlsPart().Option);
  onFocusChange(hideValidationMessage);
  exposeLazily(internalsPart, 'ElementInternals CustomStateSet');
  mixin(HTMLElement, {
    attachInternals() {
      return internalsPart().attachInternals(this);
    },
  });
  onFormAssociated((element) => internalsPart().associate(element));
  for (const name of ['disabled', 'form', 'readonly'])
    onAttribute(name, (element) => internalsPart.loaded?.reviewWithin(element));
}
