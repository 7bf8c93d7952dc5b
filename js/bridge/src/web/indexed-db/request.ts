// https://w3c.github.io/IndexedDB/#request-api
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { Event, type EventInit, type PathStep } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import type { DOMException } from '../../base/exception.ts';
import { checkInternal, fail } from './arguments.ts';
import type { IDBTransaction } from './transaction.ts';

export function pathThrough(...stops: EventTarget[]): PathStep[] {
  return stops.map((current) => ({ current, target: stops[0]!, related: null, closedRoot: null }));
}

/** Fires from a task of IndexedDB's own. */
export function announce(target: EventTarget, event: Event): Event {
  fromEventLoop(() => fire(target, event));
  return event;
}

export const errorEvent = () => new Event('error', { bubbles: true, cancelable: true });

export class IDBRequest extends EventTarget {
  $_isDone = false;
  $_result: unknown;
  $_error: DOMException | null = null;
  $_transaction: IDBTransaction | null;
  readonly #source: object | null;

  constructor(pass: symbol, source: object | null, transaction: IDBTransaction | null) {
    super();
    checkInternal(pass);
    this.#source = source;
    this.$_transaction = transaction;
  }

  get result(): unknown {
    return this.#whenDone(this.$_result);
  }

  get error(): DOMException | null {
    return this.#whenDone(this.$_error);
  }

  get source(): object | null {
    return this.#source;
  }

  get transaction(): IDBTransaction | null {
    return this.$_transaction;
  }

  get readyState(): string {
    return this.$_isDone ? 'done' : 'pending';
  }

  $_settle(result: unknown, error: DOMException | null = null): void {
    this.$_isDone = true;
    this.$_result = result;
    this.$_error = error;
  }

  override $_eventPath(): PathStep[] {
    const transaction = this.#source && this.$_transaction;
    return transaction ? pathThrough(this, transaction, transaction.db) : pathThrough(this);
  }

  #whenDone<T>(value: T): T {
    return this.$_isDone ? value : fail('InvalidStateError', 'The request has not finished.');
  }
}

export class IDBOpenDBRequest extends IDBRequest {}

type Versions = { oldVersion?: number; newVersion?: number | null };

export class IDBVersionChangeEvent extends Event {
  readonly #oldVersion: number;
  readonly #newVersion: number | null;

  constructor(type: string, init?: (EventInit & Versions) | null) {
    super(type, init);
    const { oldVersion = 0, newVersion = null } = init ?? {};
    this.#oldVersion = +oldVersion;
    this.#newVersion = newVersion === null ? null : +newVersion;
  }

  get oldVersion(): number {
    return this.#oldVersion;
  }

  get newVersion(): number | null {
    return this.#newVersion;
  }
}

defineHandlers(IDBRequest.prototype, 'success error');
defineHandlers(IDBOpenDBRequest.prototype, 'blocked upgradeneeded');
