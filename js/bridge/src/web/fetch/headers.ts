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

const SAFE_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\s*(;|$)/i;

/** https://fetch.spec.whatwg.org/#no-cors-safelisted-request-header */
function isSafelisted(name: string, value: string): boolean {
  if (value.length > 128 || /[^\t -~\x80-\xff]|["():<>?@[\\\]{}]/.test(value)) return false;
  if (name === 'content-type') return SAFE_TYPE.test(value);
  if (name === 'accept') return true;
  return /^(accept|content)-language$/.test(name) && /^[\da-z *,.;=-]*$/i.test(value);
}

/** https://webidl.spec.whatwg.org/#js-record */
function* pairsOf(init: HeadersInit): Generator<unknown[]> {
  if (Object(init) !== init) throw new TypeError('Headers are made from an object or a list.');
  const iterate = (init as Iterable<unknown>)[Symbol.iterator] as
    (() => Iterator<unknown>) | undefined;
  if (iterate) {
    for (const pair of { [Symbol.iterator]: () => iterate.call(init) })
      yield Object(pair) === pair ? [...(pair as Iterable<unknown>)] : [];
    return;
  }
  for (const key of Reflect.ownKeys(init)) {
    if (!Reflect.getOwnPropertyDescriptor(init, key)?.enumerable) continue;
    yield [byteString(key), byteString(Reflect.get(init, key))];
  }
}

function byteString(value: unknown): string {
  const text = `${value}`;
  if (/[^\0-\xff]/.test(text)) throw new TypeError(`${JSON.stringify(text)} is not Latin-1.`);
  return text;
}

const iteratorPrototype = Object.create(
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object,
  { [Symbol.toStringTag]: { value: 'Headers Iterator', configurable: true } },
) as object;
Object.assign(iteratorPrototype, {
  next(this: { $_next(): IteratorResult<unknown> }) {
    return this.$_next();
  },
});

export class Headers {
  readonly #values = new Map<string, string[]>();
  #sorted?: Pair[];
  /** What it refuses or ignores: https://fetch.spec.whatwg.org/#concept-headers-guard */
  declare $_guard?: 'immutable' | 'no-cors';

  constructor(init: HeadersInit = []) {
    this.$_fill(init);
  }

  $_fill(init: HeadersInit): void {
    for (const parts of [...pairsOf(init)]) {
      if (parts.length !== 2) throw new TypeError('Each header needs a name and a value.');
      this.append(parts[0] as string, parts[1] as string);
    }
  }

  append(name: string, value: string): void {
    const key = checkedName(name);
    this.#store(key, [...(this.#values.get(key) ?? []), checkedValue(value)]);
  }

  set(name: string, value: string): void {
    this.#store(checkedName(name), [checkedValue(value)]);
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
    this.#store(checkedName(name), null);
  }

  #store(key: string, values: string[] | null): void {
    if (this.$_guard === 'immutable') throw new TypeError('These headers cannot be changed.');
    this.#sorted = undefined;
    if (!values) this.#values.delete(key);
    else if (!this.$_guard || isSafelisted(key, values.join(', '))) this.#values.set(key, values);
  }

  #pairs(): Pair[] {
    return (this.#sorted ??= [...this.#values.keys()].sort().flatMap((name) => {
      const values = this.#values.get(name)!;
      return (name === 'set-cookie' ? values : [values.join(', ')]).map((it): Pair => [name, it]);
    }));
  }

  /** It goes by position, and so follows changes that are made meanwhile. */
  #iterate<T>(pick: (pair: Pair) => T): IterableIterator<T> {
    let at = 0;
    const $_next = () => {
      const pair = this.#pairs()[at];
      if (pair) at++;
      return { value: pair && pick(pair), done: !pair };
    };
    return Object.assign(Object.create(iteratorPrototype) as IterableIterator<T>, { $_next });
  }

  entries(): IterableIterator<Pair> {
    return this.#iterate((pair) => [...pair]);
  }

  keys(): IterableIterator<string> {
    return this.#iterate(([name]) => name);
  }

  values(): IterableIterator<string> {
    return this.#iterate(([, value]) => value);
  }

  forEach(visit: (value: string, name: string, headers: this) => void, receiver?: unknown): void {
    if (typeof visit !== 'function') throw new TypeError('forEach takes a function.');
    for (const [name, value] of this.entries()) visit.call(receiver, value, name, this);
  }

  [Symbol.iterator](): IterableIterator<Pair> {
    return this.entries();
  }
}
