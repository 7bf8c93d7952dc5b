// https://w3c.github.io/IndexedDB/#index-interface
import { mixin } from '../../base/webidl.ts';
import { checkInternal } from './arguments.ts';
import type { KeyPath } from './key-paths.ts';
import type { IDBObjectStore } from './object-store.ts';
import type { IndexSchema } from './schema.ts';
import { READING, Source } from './source.ts';

export class IDBIndex {
  readonly $_source: Source;
  readonly #owner: IDBObjectStore;
  readonly #index: IndexSchema;
  readonly #keyPath: KeyPath;

  constructor(pass: symbol, owner: IDBObjectStore, index: IndexSchema) {
    checkInternal(pass);
    this.$_source = new Source(this, owner.transaction, owner.$_source.store, index);
    this.#owner = owner;
    this.#index = index;
    this.#keyPath = index.keyPath.slice();
  }

  get name(): string {
    return this.#index.name;
  }

  set name(name: string) {
    name = `${name}`;
    const { transaction, store } = this.$_source;
    transaction.$_checkUpgrade();
    transaction.$_checkActive();
    this.$_source.checkExists();
    this.$_source.rename(name, store.indexes);
  }

  get objectStore(): IDBObjectStore {
    return this.#owner;
  }

  get keyPath(): KeyPath {
    return this.#keyPath;
  }

  get multiEntry(): boolean {
    return this.#index.multiEntry;
  }

  get unique(): boolean {
    return this.#index.unique;
  }
}

mixin(IDBIndex, READING);
