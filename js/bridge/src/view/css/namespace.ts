// The `CSS` namespace.
import { DOMException } from '../../base/exception.ts';
import { Css } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { highlightsPart } from './highlights-part.ts';

interface Definition {
  name: string;
  syntax?: string;
  inherits: boolean;
  initialValue?: string;
}

const registered = new Set<string>();

function escapeCharacter(character: string, index: number, text: string[]): string {
  const code = character.codePointAt(0)!;
  const startsNumber = /\d/.test(character) && index === (text[0] === '-' ? 1 : 0);
  if (code === 0) return '\uFFFD';
  if (code < 0x20 || code === 0x7f || startsNumber) return `\\${code.toString(16)} `;
  const isPlain = code >= 0x80 || /\w/.test(character) || (character === '-' && text.length > 1);
  return isPlain ? character : `\\${character}`;
}

export const CSS = {
  get highlights() {
    return highlightsPart().registry;
  },

  escape(...args: [text: string]): string {
    if (args.length < 1) throw new TypeError('CSS.escape takes a text.');
    return [...`${args[0]}`].map(escapeCharacter).join('');
  },

  supports(name: string, value?: string): boolean {
    if (value === undefined) return call(Css.supports, `${name}`);
    return call(Css.supportsDeclaration, `${name}`, `${value}`);
  },

  registerProperty({ name, syntax = '*', inherits, initialValue }: Definition): void {
    if (name === undefined || inherits === undefined) {
      throw new TypeError('A property needs `name` and `inherits`.');
    }
    if (registered.has(name)) {
      throw new DOMException(`${name} is already registered.`, 'InvalidModificationError');
    }
    const initial = initialValue === undefined ? null : `${initialValue}`;
    if (!call(Css.registerProperty, `${name}`, `${syntax}`, !!inherits, initial)) {
      throw new DOMException(`The definition of ${name} is invalid.`, 'SyntaxError');
    }
    registered.add(name);
    requestFrame();
  },
};

Object.defineProperty(CSS, Symbol.toStringTag, { value: 'CSS', configurable: true });
