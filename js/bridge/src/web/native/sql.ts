// `__rvst.sql`.
import type { Database, Queries, Row } from '../../../../vite-plugin/native.js';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { beginSaving } from '../../base/loop/work.ts';
import { once } from '../../base/webidl.ts';
import { Sql } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { callable, failure, text } from './arguments.ts';
import { runJob } from './jobs.ts';
import { decode, encodeParameters } from './sql-values.ts';

/** How long calls wait for a transaction that does nothing. SQLite waits as long for a lock. */
const BUSY_PATIENCE_MS = 5000;

interface Waiter {
  start(): void;
  reject(error: Error): void;
}

/** A connection, or a transaction on one. While it has a transaction open, its other calls wait. */
class Scope {
  #isLent = false;
  #hasEnded = false;
  #waiters: Waiter[] = [];
  #running = 0;
  #impatience?: Task;

  constructor(
    readonly database: number,
    readonly outer?: Scope,
  ) {}

  /** Starts work at once if it can, so that calls keep their order. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const start = () => {
        const what = this.outer ? 'transaction has ended' : 'database is closed';
        if (this.#hasEnded) reject(failure('SQLITE_MISUSE', `the ${what}`));
        else resolve(work());
      };
      if (!this.#isLent) return start();
      this.#waiters.push({ start, reject });
      if (this.#waiters.length === 1) this.#watchForDeadlock();
    });
  }

  /** A transaction that awaits a call on the outer database would wait for ever. */
  #watchForDeadlock(): void {
    if (this.#impatience) cancelTask(this.#impatience);
    if (this.#running > 0 || this.#waiters.length === 0) return;
    const message = 'a transaction is open. Inside one, use the database that it was given';
    this.#impatience = queueTask(() => {
      for (const { reject } of this.#waiters.splice(0)) reject(failure('SQLITE_BUSY', message));
    }, BUSY_PATIENCE_MS);
  }

  #isAbandoned(): boolean {
    return !!this.outer && (this.#hasEnded || this.outer.#isAbandoned());
  }

  #count(change: number): void {
    this.#running += change;
    this.#watchForDeadlock();
    if (this.outer) this.outer.#count(change);
  }

  /** Reads the parameters now, and returns the function that sends them. */
  #prepare(sql: unknown, given?: unknown, wantsRows = false) {
    const [parameters, blobs] = encodeParameters(given ?? []);
    const query = { text: text(sql, 'SQL'), parameters, wantsRows, isInTransaction: !!this.outer };
    return async () => {
      // Otherwise it could land in the transaction that comes next.
      if (this.outer && this.outer.#isAbandoned())
        throw failure('SQLITE_ABORT', 'the transaction around this one has been rolled back');
      this.#count(1);
      const send = (job: number) => call(Sql.execute, job, this.database, query, blobs);
      const { job } = await runJob(send, beginSaving).finally(() => this.#count(-1));
      const { columns, values, changes, lastInsertId } = call(Sql.take, job);
      const bytes = once(() => call(Sql.takeBlobs));
      const rows: Row[] = [];
      for (let at = 0; at < values.length; at += columns.length) {
        const cells = columns.map((name, place) => [name, decode(values[at + place]!, bytes)]);
        rows.push(Object.fromEntries(cells) as Row);
      }
      return { rows, changes, lastInsertId: decode(lastInsertId, bytes) as number | bigint };
    };
  }

  /** https://sqlite.org/lang_transaction.html and https://sqlite.org/lang_savepoint.html */
  async #transact<T>(work: (database: Queries) => T | Promise<T>): Promise<T> {
    const [begin, commit, rollBack] = this.outer
      ? ['SAVEPOINT rvst', 'RELEASE rvst', 'ROLLBACK TO rvst; RELEASE rvst']
      : ['BEGIN IMMEDIATE', 'COMMIT', 'ROLLBACK'];
    const inner = new Scope(this.database, this);
    this.#isLent = true;
    try {
      await this.#prepare(begin)();
      try {
        const result = await work(inner.queries());
        await inner.#end(inner.#prepare(commit));
        return result;
      } catch (error) {
        inner.#hasEnded = true;
        // It fails if SQLite has rolled back already.
        await inner
          .#prepare(rollBack)()
          .catch(() => {});
        throw error;
      }
    } finally {
      this.#isLent = false;
      while (!this.#isLent && this.#waiters.length > 0) this.#waiters.shift()!.start();
      this.#watchForDeadlock();
    }
  }

  #end(work: () => Promise<unknown>): Promise<unknown> {
    return this.#inTurn(() => {
      this.#hasEnded = true;
      return work();
    });
  }

  queries(): Queries {
    return {
      run: async (sql, given) => {
        const { changes, lastInsertId } = await this.#inTurn(this.#prepare(sql, given));
        return { changes, lastInsertId };
      },
      all: async <T>(sql: string, given: unknown) =>
        (await this.#inTurn(this.#prepare(sql, given, true))).rows as T[],
      transaction: async (work) => {
        callable(work, 'A transaction');
        return this.#inTurn(() => this.#transact(work));
      },
    };
  }

  async close(): Promise<void> {
    await this.#end(() => runJob((job) => call(Sql.close, job, this.database), beginSaving));
  }
}

export async function open(path: string): Promise<Database> {
  const { job } = await runJob((job) => call(Sql.open, job, text(path, 'A path')), beginSaving);
  const scope = new Scope(job);
  return { ...scope.queries(), close: once(() => scope.close()) };
}
