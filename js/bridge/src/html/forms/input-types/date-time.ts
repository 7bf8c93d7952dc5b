// The types for dates and times. What shows and edits them loads when the first is on the page.
import { lazily } from '../../../host/parts.ts';
import type { ValidityError } from '../validity.ts';
import type { InputType } from './input-type.ts';
import { DATE_AND_TIME, type Scale } from './scales.ts';
import { rangeErrors } from './stepping.ts';

const fieldPart = lazily(() => import('../dates/date-field.ts'));

export function segmented(scale: Scale): InputType {
  return {
    mode: 'value',
    hasSegments: true,
    scale,
    sanitize(text) {
      const value = scale.parse(text);
      return Number.isNaN(value) ? '' : scale === DATE_AND_TIME ? scale.format(value) : text;
    },
    errors(input) {
      const isBad = input.$_value() === '' && input.$_dateField?.isBegun();
      const bad: ValidityError[] = isBad ? [['badInput', 'Enter a whole, real date or time.']] : [];
      return [...bad, ...input.$_store().errors(), ...rangeErrors(input)];
    },
    build(input, root) {
      const field = (input.$_dateField = new (fieldPart().DateField)(input, root));
      return () => field.update();
    },
    keyDown: (input, event) => !!input.$_dateField?.keyDown(event),
    keyPress: (input, event) => !!input.$_dateField?.keyPress(event),
    press: (input, press) => input.$_dateField?.press(press),
    focusChanged: (input, focused, cause) => input.$_dateField?.focusChanged(focused, cause),
    showPicker: (input) => input.$_dateField?.openPicker(),
  };
}
