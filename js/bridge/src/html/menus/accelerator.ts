// Reads keys that are written as in Electron, such as `CmdOrCtrl+Shift+S`.
import { settings } from '../../host/host.ts';
import type { Accelerator, Modifiers } from '../../host/protocol/index.ts';

const MODIFIERS: Record<keyof Modifiers, RegExp> = {
  ctrl: /^(ctrl|control)$/,
  alt: /^(alt|option)$/,
  shift: /^shift$/,
  meta: /^(cmd|command|meta|super)$/,
};

/** Each key's name in `KeyboardEvent`, and then its other names. The last is the one to show. */
const NAMED = (
  'Tab,Backspace,Delete Del,Insert Ins,Enter Return Enter,Escape Esc,Home,End,PageUp,PageDown,' +
  'ArrowUp Up,ArrowDown Down,ArrowLeft Left,ArrowRight Right,PrintScreen,' +
  'AudioVolumeUp VolumeUp,AudioVolumeDown VolumeDown,AudioVolumeMute VolumeMute,MediaStop,' +
  'MediaPlayPause,MediaTrackNext MediaNextTrack,MediaTrackPrevious MediaPreviousTrack'
)
  .split(',')
  .map((names) => names.split(' '));

const SIGNS = " ;=+,-./`[\\]'";
const SIGN_CODES =
  'Space Semicolon Equal Equal Comma Minus Period Slash Backquote BracketLeft Backslash BracketRight Quote';

function readKey(name: string): Omit<Accelerator, 'modifiers'> | undefined {
  const named = NAMED.find((names) => names.some((each) => each.toLowerCase() === name));
  if (named) return { key: named[0]!, code: named[0]!, text: named.at(-1)! };
  const text = name === 'space' ? 'Space' : name === 'plus' ? '+' : name.toUpperCase();
  if (/^F([1-9]|1\d|2[0-4])$/.test(text)) return { key: text, code: text, text };
  const key = name === 'space' ? ' ' : name === 'plus' ? '+' : name;
  if ([...key].length !== 1) return undefined;
  const sign = SIGN_CODES.split(' ')[SIGNS.indexOf(key)] ?? '';
  const code = /\d/.test(key) ? `Digit${key}` : /[a-z]/.test(key) ? `Key${text}` : sign;
  return { key, code, text };
}

export function readAccelerator(given: unknown): Accelerator {
  const primary = settings.platform === 'macos' ? 'cmd' : 'ctrl';
  const names = (typeof given === 'string' ? given : '')
    .toLowerCase()
    .replace(/(cmd|command)or(ctrl|control)/, primary)
    .split(/\+(?!$)/)
    .map((name) => name.trim());
  const key = readKey(names.pop()!);
  const isKnown = (name: string) => Object.values(MODIFIERS).some((each) => each.test(name));
  if (!key || !names.every(isKnown))
    throw new TypeError(`'${String(given)}' is not an accelerator, such as 'CmdOrCtrl+Shift+S'.`);
  const has = (modifier: keyof Modifiers) => names.some((name) => MODIFIERS[modifier].test(name));
  const modifiers = { ctrl: has('ctrl'), alt: has('alt'), shift: has('shift'), meta: has('meta') };
  const held = Object.values(modifiers);
  const shown = ['Ctrl', 'Alt', 'Shift', primary === 'cmd' ? 'Cmd' : 'Super'];
  return { ...key, modifiers, text: [...shown.filter((_, at) => held[at]), key.text].join('+') };
}
