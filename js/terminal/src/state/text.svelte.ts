// One line of text with a cursor, edited with readline's keys.
import type { Key } from '../hooks/keys.ts';

export interface TextInputOptions {
  defaultValue?: string;
  /** Whole values, of which the first that continues what is typed is offered. */
  suggestions?: string[];
  onChange?(value: string): void;
  onSubmit?(value: string): void;
}

export interface PasswordInputOptions extends Omit<TextInputOptions, 'suggestions'> {
  /** By default `*`. */
  mask?: string;
}

export interface TextInputState {
  value: string;
  /** An offset into `value`. */
  readonly cursor: number;
  /** What is shown before the cursor, under it and after it. */
  readonly parts: [before: string, under: string, after: string];
  /** What would complete the value. Tab, the right arrow and Enter take it. */
  readonly suggestion: string;
  /** Takes a key or a paste, and returns whether it meant anything. */
  handleInput(input: string, key: Key): boolean;
}

/** A character with its marks, a flag, or an emoji with all that is joined to it. */
const GRAPHEME = /\p{RI}{2}|[^](?:[\p{M}\p{Emoji_Modifier}\u{E0020}-\u{E007F}]|\u200D[^]?)*/gu;

const graphemesOf = (text: string): string[] => text.match(GRAPHEME) ?? [];

/** Where each motion leads from the cursor. */
const MOTIONS = {
  left: (text: string, at: number) => at - (graphemesOf(text.slice(0, at)).at(-1)?.length ?? 0),
  right: (text: string, at: number) => at + (graphemesOf(text.slice(at))[0]?.length ?? 0),
  wordLeft: (text: string, at: number) => text.slice(0, at).trimEnd().lastIndexOf(' ') + 1,
  wordRight: (text: string, at: number) => at + /^\s*\S*/.exec(text.slice(at))![0].length,
  start: () => 0,
  end: (text: string) => text.length,
};

const COMMANDS: Record<string, ['move' | 'delete' | 'kill', keyof typeof MOTIONS]> = {
  ArrowLeft: ['move', 'left'],
  ArrowRight: ['move', 'right'],
  Home: ['move', 'start'],
  End: ['move', 'end'],
  Backspace: ['delete', 'left'],
  Delete: ['delete', 'right'],
  'Control+b': ['move', 'left'],
  'Control+f': ['move', 'right'],
  'Control+a': ['move', 'start'],
  'Control+e': ['move', 'end'],
  'Control+ArrowLeft': ['move', 'wordLeft'],
  'Control+ArrowRight': ['move', 'wordRight'],
  'Alt+ArrowLeft': ['move', 'wordLeft'],
  'Alt+ArrowRight': ['move', 'wordRight'],
  'Alt+b': ['move', 'wordLeft'],
  'Alt+f': ['move', 'wordRight'],
  'Control+d': ['delete', 'right'],
  'Control+u': ['kill', 'start'],
  'Control+k': ['kill', 'end'],
  'Control+w': ['kill', 'wordLeft'],
  'Alt+Backspace': ['kill', 'wordLeft'],
  'Alt+d': ['kill', 'wordRight'],
};

export function useTextInputState(options: TextInputOptions = {}): TextInputState {
  const first = options.defaultValue ?? '';
  let value = $state(first);
  let cursor = $state(first.length);
  let killed = '';

  function replace(from: number, to: number, text: string): void {
    const old = value;
    [value, cursor] = [old.slice(0, from) + text + old.slice(to), from + text.length];
    if (value !== old) options.onChange?.(value);
  }

  function handleInput(input: string, key: Key): boolean {
    const chord = `${key.ctrl ? 'Control+' : ''}${key.meta ? 'Alt+' : ''}${key.name}`;
    const { suggestion } = state;
    const completes = key.return || (cursor === value.length && /^(Tab|ArrowRight)$/.test(chord));
    if (suggestion && completes && !key.shift) {
      replace(value.length, value.length, suggestion);
      if (!key.return) return true;
    }
    const [verb, motion] = COMMANDS[chord] ?? [];
    if (motion) {
      const to = MOTIONS[motion](value, cursor);
      const [start, end] = [Math.min(cursor, to), Math.max(cursor, to)];
      if (verb === 'kill') killed = value.slice(start, end) || killed;
      if (verb === 'move') cursor = to;
      else replace(start, end, '');
    } else if (key.return) options.onSubmit?.(value);
    else if (chord === 'Control+y') replace(cursor, cursor, killed);
    else if (input && !key.ctrl && !key.meta) replace(cursor, cursor, oneLine(input));
    else return false;
    return true;
  }

  const state: TextInputState = {
    get value() {
      return value;
    },
    set value(text) {
      [value, cursor] = [text, text.length];
    },
    get cursor() {
      return cursor;
    },
    get parts(): TextInputState['parts'] {
      const next = MOTIONS.right(value, cursor);
      return [value.slice(0, cursor), value.slice(cursor, next), value.slice(next)];
    },
    get suggestion() {
      const whole = value && options.suggestions?.find((each) => each.startsWith(value));
      return whole ? whole.slice(value.length) : '';
    },
    handleInput,
  };
  return state;
}

function oneLine(text: string): string {
  return text.replace(/[\r\n]+$/, '').replace(/[\r\n\t]+/g, ' ');
}

/** The same, with a mask in place of each character in `parts`. */
export function usePasswordInputState(options: PasswordInputOptions = {}): TextInputState {
  const text = useTextInputState(options);
  const masked = (part: string) => (options.mask ?? '*').repeat(graphemesOf(part).length);
  return Object.create(text, { parts: { get: () => text.parts.map(masked) } }) as TextInputState;
}
