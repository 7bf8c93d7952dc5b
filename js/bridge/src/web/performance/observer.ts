// https://w3c.github.io/performance-timeline/#the-performanceobserver-interface
import { callApp, fromEventLoop } from '../../base/events/dispatch.ts';
import { DOMException } from '../../base/exception.ts';
import { queueTask, type Task } from '../../base/loop/tasks.ts';
import { named } from '../../base/webidl.ts';
import { buffer, type PerformanceEntry, select } from './entries.ts';

type Options = { entryTypes?: Iterable<string>; type?: string; buffered?: boolean } | null;
type Callback = (list: object, observer: PerformanceObserver, options: object) => void;

const TYPES: readonly string[] = Object.freeze(['mark', 'measure']);

const observers = new Set<PerformanceObserver>();
let delivery: Task | undefined;

export class PerformanceObserverEntryList {
  readonly #entries: PerformanceEntry[];

  constructor(entries: PerformanceEntry[]) {
    this.#entries = entries;
  }

  getEntries(): PerformanceEntry[] {
    return select(this.#entries);
  }

  getEntriesByType(type: string): PerformanceEntry[] {
    return select(this.#entries, `${type}`);
  }

  getEntriesByName(name: string, type?: string): PerformanceEntry[] {
    return select(this.#entries, type, `${name}`);
  }
}

named('PerformanceObserverEntryList', PerformanceObserverEntryList);

function deliverSoon(): void {
  delivery ??= queueTask(() => {
    delivery = undefined;
    fromEventLoop(() => [...observers].forEach((each) => callApp(() => each.$_deliver())));
  });
}

export class PerformanceObserver {
  readonly #callback: Callback;
  #records: PerformanceEntry[] = [];
  #types: string[] = [];
  /** Which of the two ways of naming types it keeps to. */
  #takesLists?: boolean;
  #hasBegunAnew = false;

  constructor(callback: Callback) {
    if (typeof callback !== 'function') throw new TypeError('An observer needs a callback.');
    this.#callback = callback;
  }

  static get supportedEntryTypes(): readonly string[] {
    return TYPES;
  }

  observe(options?: Options): void {
    const { buffered, entryTypes, type } = options ?? {};
    const isList = entryTypes !== undefined;
    if (isList === (type !== undefined) || typeof entryTypes === 'string') {
      throw new TypeError("Either a 'type' or a list of 'entryTypes' is needed.");
    }
    if ((this.#takesLists ??= isList) !== isList) {
      const message = "An observer cannot switch between 'type' and 'entryTypes'.";
      throw new DOMException(message, 'InvalidModificationError');
    }
    const types = [...(entryTypes ?? [type])].map(String).filter((each) => TYPES.includes(each));
    if (types.length === 0) return;
    this.#types = isList ? types : [...new Set([...this.#types, ...types])];
    this.#hasBegunAnew = true;
    observers.add(this);
    if (buffered && !isList) for (const each of select(buffer.entries, type)) this.$_offer(each);
  }

  disconnect(): void {
    observers.delete(this);
    this.#records = [];
    this.#types = [];
  }

  takeRecords(): PerformanceEntry[] {
    return this.#records.splice(0);
  }

  $_offer(entry: PerformanceEntry): void {
    if (!this.#types.includes(entry.entryType)) return;
    this.#records.push(entry);
    deliverSoon();
  }

  $_deliver(): void {
    if (this.#records.length === 0) return;
    // The buffer has no limit, so nothing is ever dropped.
    const options = this.#hasBegunAnew ? { droppedEntriesCount: 0 } : {};
    this.#hasBegunAnew = false;
    this.#callback(new PerformanceObserverEntryList(this.#records.splice(0)), this, options);
  }
}

export function offerToObservers(entry: PerformanceEntry): void {
  for (const observer of observers) observer.$_offer(entry);
}
