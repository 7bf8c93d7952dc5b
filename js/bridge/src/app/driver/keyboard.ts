// Turns key names and text into the presses that a US keyboard would send.
import { CommandError } from './command.ts';
import type { Modifiers, RawInput, RawKey } from '../../host/protocol/index.ts';

export const NO_MODIFIERS: Modifiers = { shift: false, ctrl: false, alt: false, meta: false };

const MODIFIERS: Record<string, keyof Modifiers> = {
  Shift: 'shift',
  Control: 'ctrl',
  Alt: 'alt',
  Meta: 'meta',
};
const NAMED = `Enter Tab Escape Backspace Delete Insert Home End PageUp PageDown ArrowUp ArrowDown
  ArrowLeft ArrowRight ContextMenu CapsLock Shift Control Alt Meta`.split(/\s+/);
const ALIASES: Record<string, string> = {
  space: ' ',
  esc: 'Escape',
  return: 'Enter',
  ctrl: 'Control',
  cmd: 'Meta',
  command: 'Meta',
  option: 'Alt',
  up: 'ArrowUp',
  down: 'ArrowDown',
  left: 'ArrowLeft',
  right: 'ArrowRight',
};
/** What each key types, without Shift and with it. */
const PRINTING: Record<string, string> = {
  Space: '  ',
  Backquote: '`~',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
  ...Object.fromEntries([...')!@#$%^&*('].map((sign, digit) => [`Digit${digit}`, digit + sign])),
};

function codeOf(key: string): string {
  if (Object.hasOwn(MODIFIERS, key)) return `${key}Left`;
  if (/^[a-z]$/i.test(key)) return `Key${key.toUpperCase()}`;
  if ([...key].length > 1) return key;
  return Object.keys(PRINTING).find((code) => PRINTING[code]!.includes(key)) ?? '';
}

function keyNamed(name: string): string {
  const lower = name.toLowerCase();
  if ([...name].length === 1) return name;
  if (/^f([1-9]|1\d|2[0-4])$/.test(lower)) return name.toUpperCase();
  const key = Object.hasOwn(ALIASES, lower)
    ? ALIASES[lower]
    : NAMED.find((each) => each.toLowerCase() === lower);
  if (!key)
    throw new CommandError(
      `there is no key named "${name}"; try Enter, Space, Shift+Tab or Control+a`,
    );
  return key;
}

function raw(key: string, modifiers: Modifiers): RawKey {
  const types = [...key].length === 1 && !modifiers.ctrl && !modifiers.alt && !modifiers.meta;
  return { key, code: codeOf(key), text: types ? key : '', repeat: false, modifiers };
}

function press(key: RawKey): RawInput[] {
  return [
    { type: 'keyDown', ...key },
    { type: 'keyUp', ...key, text: '' },
  ];
}

/** The events of a chord such as `Control+Shift+z`. */
export function chord(names: string): RawInput[] {
  const keys = names.split(/\+(?!$)/).map(keyNamed);
  const nest = ([key, ...rest]: string[], held: Modifiers): RawInput[] => {
    const modifier = Object.hasOwn(MODIFIERS, key!) && MODIFIERS[key!]!;
    if (!modifier && rest.length > 0) throw new CommandError(`"${key}" is not a modifier key`);
    if (!modifier)
      return press(raw(held.shift && /^[a-z]$/.test(key!) ? key!.toUpperCase() : key!, held));
    const withIt = { ...held, [modifier]: true };
    const inner = rest.length > 0 ? nest(rest, withIt) : [];
    return [
      { type: 'keyDown', ...raw(key!, withIt) },
      ...inner,
      { type: 'keyUp', ...raw(key!, held) },
    ];
  };
  return nest(keys, NO_MODIFIERS);
}

/** A press for each character. */
export function typing(text: string): RawInput[] {
  return [...text.replace(/\r\n?/g, '\n')].flatMap((character) => {
    const key = character === '\n' ? 'Enter' : character === '\t' ? 'Tab' : character;
    const shift = /^[A-Z]$/.test(key) || (PRINTING[codeOf(key)]?.indexOf(key) ?? 0) === 1;
    return press(raw(key, { ...NO_MODIFIERS, shift }));
  });
}
