// Each type of `input` by its name, and the types that are simple enough to stand here.
import { getAttribute, hasAttribute } from '../../../dom/attributes.ts';
import { platform } from '../../../base/platform.ts';
import { lazily } from '../../../host/parts.ts';
import { addPart, setPartText } from '../../elements/parts.ts';
import { activateButton } from '../button-activation.ts';
import { CHECKBOX, RADIO } from './checkable.ts';
import { COLOR } from './color.ts';
import { segmented } from './date-time.ts';
import type { InputType } from './input-type.ts';
import { DATE, DATE_AND_TIME, MONTH, TIME, WEEK } from './scales.ts';
import { RANGE } from './slider.ts';
import { EMAIL, NUMBER_TEXT, SEARCH, TEXT, URL_TEXT } from './text.ts';

function button(label: string, source = 'value'): InputType {
  return {
    mode: 'attribute',
    clickKeys: ['Enter', ' '],
    submitted: () => [],
    activate: activateButton,
    build(input, root) {
      const part = addPart(root, 'label');
      return () => setPartText(part, getAttribute(input, source) ?? label);
    },
  };
}

const fileChooserPart = lazily(() => import('./file-chooser.ts'));

const FILE: InputType = {
  mode: 'files',
  clickKeys: ['Enter', ' '],
  errors: (input) =>
    hasAttribute(input, 'required') && !input.files?.length
      ? [['valueMissing', 'Choose a file.']]
      : [],
  submitted: (input) =>
    input.files?.length
      ? [...input.files]
      : [new platform.File([], '', { type: 'application/octet-stream' })],
  activate: (input) => void fileChooserPart().chooseFiles(input),
  showPicker: (input) => void fileChooserPart().chooseFiles(input),
  build(input, root) {
    setPartText(addPart(root, 'file-button', { pseudo: 'file-selector-button' }), 'Choose File');
    const names = addPart(root, 'file-names');
    return () =>
      setPartText(names, [...input.files!].map(({ name }) => name).join(', ') || 'No file chosen');
  },
};

export const INPUT_TYPES = new Map<string, InputType>(
  Object.entries({
    text: TEXT,
    tel: TEXT,
    password: TEXT,
    search: SEARCH,
    url: URL_TEXT,
    email: EMAIL,
    number: NUMBER_TEXT,
    date: segmented(DATE),
    time: segmented(TIME),
    'datetime-local': segmented(DATE_AND_TIME),
    month: segmented(MONTH),
    week: segmented(WEEK),
    color: COLOR,
    range: RANGE,
    checkbox: CHECKBOX,
    radio: RADIO,
    file: FILE,
    hidden: { mode: 'attribute' },
    button: button(''),
    submit: button('Submit'),
    reset: button('Reset'),
    image: button('Submit', 'alt'),
  }),
);
