// The types that are typed into: text of several kinds, and numbers.
import { getAttribute, hasAttribute } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import type { Node } from '../../../dom/node.ts';
import { flatAncestors } from '../../../dom/tree.ts';
import { parseUrl } from '../../../web/address.ts';
import { editorOf } from '../../editing/active-editor.ts';
import { addPart, emptyInside } from '../../elements/parts.ts';
import { fireInput, isMutable } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { ValidityError } from '../validity.ts';
import type { InputType } from './input-type.ts';
import { NUMBER } from './scales.ts';
import { rangeErrors, stepped } from './stepping.ts';

const DOMAIN_LABEL = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?';
const EMAIL_ADDRESS = `^[\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_LABEL}(?:\\.${DOMAIN_LABEL})*$`;

const withoutBreaks = (text: string) => text.replace(/[\r\n]/g, '');

function valuesOf(input: Input): string[] {
  const isList = input.type === 'email' && hasAttribute(input, 'multiple');
  return isList ? input.$_value().split(',') : [input.$_value()];
}

function matchesPattern(input: Input): boolean {
  const pattern = getAttribute(input, 'pattern');
  try {
    // By itself too, so that it cannot close the group around it.
    RegExp(pattern ?? '', 'v');
    return (
      pattern === null ||
      valuesOf(input).every((each) => RegExp(`^(?:${pattern})$`, 'v').test(each))
    );
  } catch {
    // The standard ignores a pattern that does not compile.
    return true;
  }
}

function textErrors(input: Input, mismatch?: (value: string) => string | false): ValidityError[] {
  const errors = input.$_store().errors();
  if (input.$_value() === '') return errors;
  const message = mismatch && valuesOf(input).map(mismatch).find(Boolean);
  if (message) errors.push(['typeMismatch', message]);
  if (matchesPattern(input)) return errors;
  return [
    ...errors,
    ['patternMismatch', `Use the format that is asked for. ${input.title}`.trim()],
  ];
}

function buildField(input: Input, root: Node) {
  input.$_store().build(root);
  return () => input.$_store().show();
}

/** A button that the page can hide by setting its `appearance`, as pages do for Chromium. */
function addButton(root: Node, name: string, pseudo: string, faces: string[]): void {
  const inside = emptyInside(addPart(root, name, { pseudo, native: true }));
  for (const face of faces) addPart(inside, face, { native: true });
}

function pressedPart(origin: Node, ...names: string[]): string | undefined {
  const name = (each: Element) => getAttribute(each, 'ua')!;
  return flatAncestors(origin)
    .map(name)
    .find((each) => names.includes(each));
}

export const TEXT: InputType = {
  mode: 'value',
  text: 'plain',
  sanitize: withoutBreaks,
  errors: (input) => textErrors(input),
  build: buildField,
};

function clear(input: Input): boolean {
  const { length } = input.$_store().text;
  if (length === 0 || !isMutable(input)) return false;
  const editor = editorOf(input)!;
  editor.apply('deleteContentBackward', '', editor.whole());
  return true;
}

export const SEARCH: InputType = {
  ...TEXT,
  build(input, root) {
    const show = buildField(input, root);
    addButton(root, 'clear', '-webkit-search-cancel-button', ['cross']);
    return () => {
      show();
      (root.$_last as Element).toggleAttribute('empty', input.$_value() === '');
    };
  },
  keyDown: (input, { key }) => key === 'Escape' && clear(input),
  press: (input, { origin }) => (pressedPart(origin, 'cross') && clear(input) ? {} : undefined),
};

export const URL_TEXT: InputType = {
  ...TEXT,
  sanitize: (text) => withoutBreaks(text).trim(),
  errors: (input) => textErrors(input, (value) => !parseUrl(value) && 'Enter a full URL.'),
};

export const EMAIL: InputType = {
  ...TEXT,
  sanitize(text, input) {
    const trimmed = withoutBreaks(text).trim();
    return hasAttribute(input, 'multiple') ? trimmed.replace(/\s*,\s*/g, ',') : trimmed;
  },
  errors: (input) =>
    textErrors(
      input,
      (value) => !RegExp(EMAIL_ADDRESS, 'i').test(value) && 'Enter an email address.',
    ),
};

function stepByUser(input: Input, count: number): true {
  const text = isMutable(input) ? stepped(input, count) : undefined;
  if (text === undefined) return true;
  const field = input.$_store();
  field.setByUser(text);
  field.select(Infinity, Infinity, 'none', false);
  fireInput(input);
  field.commit();
  return true;
}

export const NUMBER_TEXT: InputType = {
  mode: 'value',
  text: 'formatted',
  scale: NUMBER,
  errors(input) {
    const isBad = input.$_value() === '' && input.$_store().text !== '';
    const bad: ValidityError[] = isBad ? [['badInput', 'Enter a number.']] : [];
    return [...bad, ...input.$_store().errors(), ...rangeErrors(input)];
  },
  keyDown: (input, { key }) =>
    (key === 'ArrowUp' || key === 'ArrowDown') && stepByUser(input, key === 'ArrowUp' ? 1 : -1),
  sanitize(text, input) {
    // What is being typed counts as far as it goes: "12." is 12.
    const typed = text === input.$_field?.dirty ? text.replace(/^\+|\.$/g, '') : text;
    return Number.isNaN(NUMBER.parse(typed)) ? '' : typed;
  },
  filter: (text) => text.replace(/[^-+\d.eE]/g, ''),
  build(input, root) {
    const show = buildField(input, root);
    addButton(root, 'spinner', '-webkit-inner-spin-button', ['up', 'down']);
    return show;
  },
  press(input, { origin }) {
    const part = pressedPart(origin, 'up', 'down');
    return part && stepByUser(input, part === 'up' ? 1 : -1) ? {} : undefined;
  },
};
