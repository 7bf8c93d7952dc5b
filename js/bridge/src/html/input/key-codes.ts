// The legacy numbers of keys, which many libraries still read.

const BY_KEY: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Pause: 19,
  CapsLock: 20,
  Escape: 27,
  ' ': 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  NumLock: 144,
  Process: 229,
};

const BY_CODE: Record<string, number> = {
  NumpadMultiply: 106,
  NumpadAdd: 107,
  NumpadSubtract: 109,
  NumpadDecimal: 110,
  NumpadDivide: 111,
  Semicolon: 186,
  Equal: 187,
  Comma: 188,
  Minus: 189,
  Period: 190,
  Slash: 191,
  Backquote: 192,
  BracketLeft: 219,
  Backslash: 220,
  BracketRight: 221,
  Quote: 222,
};

export function keyCodeOf(key: string, code: string): number {
  if (/^[a-z]$/i.test(key)) return key.toUpperCase().charCodeAt(0);
  if (/^F\d+$/.test(key)) return 111 + Number(key.slice(1));
  const known = BY_KEY[key] ?? BY_CODE[code];
  if (known) return known;
  if (/^Numpad\d$/.test(code)) return 96 + Number(code.at(-1));
  return /^(Key|Digit).$/.test(code) ? code.charCodeAt(code.length - 1) : 0;
}

export function locationOf(code: string): number {
  if (code.startsWith('Numpad')) return 3;
  const side = /^(?:Shift|Control|Alt|Meta)(Left|Right)$/.exec(code)?.[1];
  return side === 'Left' ? 1 : side ? 2 : 0;
}
