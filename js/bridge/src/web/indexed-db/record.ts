// What `getAllRecords` gives. https://w3c.github.io/IndexedDB/#record-interface
import { checkInternal } from './arguments.ts';

export class IDBRecord {
  readonly #key: unknown;
  readonly #primaryKey: unknown;
  readonly #value: unknown;

  constructor(pass: symbol, key: unknown, primaryKey: unknown, value: unknown) {
    checkInternal(pass);
    this.#key = key;
    this.#primaryKey = primaryKey;
    this.#value = value;
  }

  get key(): unknown {
    return this.#key;
  }

  get primaryKey(): unknown {
    return this.#primaryKey;
  }

  get value(): unknown {
    return this.#value;
  }
}
