// A control's `autocomplete`, which reads as empty unless its attribute is well formed.
// https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#autofill-processing-model
import { accessor, asciiLower, type Interface, splitTokens } from '../../base/webidl.ts';
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';

const FIELDS =
  '((given|additional|family)-)?name|honorific-(prefix|suffix)|nickname|username|' +
  '(new|current)-password|one-time-code|organization(-title)?|street-address|address-line[1-3]|' +
  'address-level[1-4]|country(-name)?|postal-code|cc-((given|additional|family)-)?name|' +
  'cc-(number|exp(-month|-year)?|csc|type)|transaction-(currency|amount)|language|' +
  'bday(-day|-month|-year)?|sex|url|photo';
const CONTACTS =
  '((home|work|mobile|fax|pager) )?' +
  '(tel(-country-code|-national|-area-code|-local(-prefix|-suffix)?|-extension)?|email|impp)';
const DETAILS = `^(section-[^ ]* )?((shipping|billing) )?((${FIELDS}|${CONTACTS})( webauthn)?|webauthn)$`;

function autofillValue(control: Element): string {
  const value = splitTokens(asciiLower(getAttribute(control, 'autocomplete') ?? '')).join(' ');
  const isHidden = Reflect.get(control, 'type') === 'hidden';
  const isValid = value === 'on' || value === 'off' ? !isHidden : new RegExp(DETAILS).test(value);
  return isValid ? value : '';
}

export function addAutofill<T extends Interface<Element>>(type: T): T {
  accessor(
    type.prototype,
    'autocomplete',
    function () {
      return autofillValue(this);
    },
    function (value: string) {
      setAttribute(this, 'autocomplete', `${value}`);
    },
  );
  return type;
}
