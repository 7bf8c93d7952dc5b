// `CSSStyleDeclaration`: the shape that inline, rule and computed styles share.
import { accessor, stringOrEmpty } from '../../base/webidl.ts';
import { Css } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

export abstract class CSSStyleDeclaration {
  abstract cssText: string;
  abstract getPropertyValue(name: string): string;
  abstract getPropertyPriority(name: string): string;
  abstract setProperty(name: string, value: unknown, priority?: string | null): void;
  abstract $_names(): string[];

  get length(): number {
    return this.$_names().length;
  }

  get parentRule(): object | null {
    return null;
  }

  item(index: number): string {
    return this.$_names()[index] ?? '';
  }

  removeProperty(name: string): string {
    const old = this.getPropertyValue(name);
    this.setProperty(name, '');
    return old;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.$_names()[Symbol.iterator]();
  }
}

/** Declarations that are kept as text, which the engine reads and edits. */
export abstract class TextDeclaration extends CSSStyleDeclaration {
  abstract $_text: string;

  get cssText(): string {
    return normalize(this.$_text);
  }

  set cssText(text: string) {
    this.$_text = normalize(stringOrEmpty(text));
  }

  $_names(): string[] {
    return call(Css.names, this.$_text);
  }

  $_get(name: string): [value: string, important: boolean] | null {
    const text = this.$_text;
    return text ? call(Css.get, text, `${name}`) : null;
  }

  getPropertyValue(name: string): string {
    return this.$_get(name)?.[0] ?? '';
  }

  getPropertyPriority(name: string): string {
    return this.$_get(name)?.[1] ? 'important' : '';
  }

  setProperty(name: string, value: unknown, priority?: string | null): void {
    const important = !!priority;
    if (important && `${priority}`.toLowerCase() !== 'important') return;
    const text = this.$_text;
    const edited = call(Css.set, text, `${name}`, stringOrEmpty(value), important);
    if (edited !== null && edited !== text) this.$_text = edited;
  }
}

function normalize(text: string): string {
  return text && call(Css.normalize, text);
}

/** The CSS name for `marginTop`, `margin-top`, `webkitMask` or `cssFloat`. */
export function cssName(key: string): string {
  if (key === 'cssFloat') return 'float';
  const dashed = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return dashed.startsWith('webkit-') ? `-${dashed}` : dashed;
}

export function isProperty(name: string): boolean {
  return call(Css.isValidDeclaration, name, 'inherit');
}

/** Defines the accessor for a key, if it stands for a property. */
function defineAccessor(key: string | symbol): boolean {
  if (typeof key !== 'string' || !/^-?[a-z][a-z-]*$/i.test(key)) return false;
  const name = cssName(key);
  if (!isProperty(name)) return false;
  accessor(
    CSSStyleDeclaration.prototype,
    key,
    function () {
      return this.getPropertyValue(name);
    },
    function (value) {
      this.setProperty(name, value);
    },
  );
  return true;
}

// Defining some 900 accessors would slow every start, so each is defined when it is first missed.
const missing: ProxyHandler<object> = {
  has: (target, key) => key in target || defineAccessor(key),
  get(target, key, style: CSSStyleDeclaration) {
    if (typeof key === 'string' && /^\d+$/.test(key)) return style.$_names()[Number(key)];
    return Reflect.get(defineAccessor(key) ? CSSStyleDeclaration.prototype : target, key, style);
  },
  set: (target, key, value, style) =>
    Reflect.set(defineAccessor(key) ? CSSStyleDeclaration.prototype : target, key, value, style),
};
Object.setPrototypeOf(CSSStyleDeclaration.prototype, new Proxy({}, missing));
