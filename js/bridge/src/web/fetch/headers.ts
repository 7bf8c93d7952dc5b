// `Headers`.

type Pair = [string, string];
export type HeadersInit = Iterable<Iterable<string>> | Record<string, string>;

export const TOKEN = /^[!#$%&'*+.^`|~\w-]+$/;

function checkedName(name: string): string {
  if (!TOKEN.test(`${name}`)) throw new TypeError(`"${name}" is not a valid header name.`);
  return `${name}`.toLowerCase();
}

function checkedValue(value: string): string {
  const trimmed = `${value}`.replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, '');
  if (/[\0\n\r\u0100-\uffff]/.test(trimmed)) {
    throw new TypeError(`${JSON.stringify(trimmed)} is not a valid header value.`);
  }
  return trimmed;
}

export class Headers {
  readonly #values = new Map<string, string[]>();
  /** Those of a response that is an error or a redirect cannot be changed. */
  declare $_isImmutable?: boolean;

  constructor(init: HeadersInit = []) {
    for (const pair of Symbol.iterator in init ? init : Object.entries(init)) {
      const parts = [...pair];
      if (parts.length !== 2) throw new TypeError('Each header needs a name and a value.');
      this.append(parts[0]!, parts[1]!);
    }
  }

  append(name: string, value: string): void {
    const key = this.#toChange(name);
    this.#values.set(key, [...(this.#values.get(key) ?? []), checkedValue(value)]);
  }

  set(name: string, value: string): void {
    this.#values.set(this.#toChange(name), [checkedValue(value)]);
  }

  get(name: string): string | null {
    return this.#values.get(checkedName(name))?.join(', ') ?? null;
  }

  getSetCookie(): string[] {
    return [...(this.#values.get('set-cookie') ?? [])];
  }

  has(name: string): boolean {
    return this.#values.has(checkedName(name));
  }

  delete(name: string): void {
    this.#values.delete(this.#toChange(name));
  }

  #toChange(name: string): string {
    if (this.$_isImmutable) throw new TypeError('These headers cannot be changed.');
    return checkedName(name);
  }

  *entries(): Generator<Pair> {
    for (const name of [...this.#values.keys()].sort()) {
      const values = this.#values.get(name) ?? [];
      for (const value of name === 'set-cookie' ? values : [values.join(', ')]) yield [name, value];
    }
  }

  *keys(): Generator<string> {
    for (const [name] of this.entries()) yield name;
  }

  *values(): Generator<string> {
    for (const [, value] of this.entries()) yield value;
  }

  forEach(visit: (value: string, name: string, headers: this) => void, receiver?: unknown): void {
    for (const [name, value] of this.entries()) visit.call(receiver, value, name, this);
  }

  [Symbol.iterator](): Generator<Pair> {
    return this.entries();
  }
}
