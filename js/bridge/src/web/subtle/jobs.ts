// Has Rust carry out an operation: at once if that is quick, and otherwise on another thread.
import { beginSaving } from '../../base/loop/work.ts';
import { settings } from '../../host/host.ts';
import { Crypto, type CryptoOperation } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { type Bytes, joinBytes } from '../encoding.ts';
import { fail } from './key.ts';

/** As many as the service allows. */
const MOST_JOBS = 4;
/** Hashing or AES takes about a millisecond for so many. */
const QUICK_BYTES = 256 << 10;

const running = new Map<number, () => void>();
const waiting: (() => void)[] = [];
let lastId = 0;
let lastJob: Promise<unknown> = Promise.resolve();

/** Gives a failure in Rust the name that the standard has for it. */
export function failingAs<T>(name: 'DataError' | 'OperationError', work: () => T): T {
  try {
    return work();
  } catch (error) {
    return fail(name, (error as Error).message);
  }
}

const lengthsOf = (inputs: Bytes[]) => inputs.map((input) => input.length);
const joined = (inputs: Bytes[]) => (inputs.length === 1 ? inputs[0] : joinBytes(inputs));

export function runSlow(operation: CryptoOperation, ...inputs: Bytes[]): Promise<Bytes> {
  // What is being encrypted as a page closes is on its way to being saved.
  const end = beginSaving();
  const job = new Promise<Bytes>((resolve, reject) => {
    const attempt = (step: () => void) => {
      try {
        failingAs('OperationError', step);
      } catch (error) {
        reject(error);
      }
    };
    const id = ++lastId;
    waiting.push(() =>
      attempt(() => {
        call(Crypto.start, id, operation, lengthsOf(inputs), joined(inputs));
        running.set(id, () => attempt(() => resolve(call(Crypto.finish, id))));
      }),
    );
    startWaiting();
  });
  if (settings.clock !== 'virtual') return job.finally(end);
  // Runs must repeat, whichever thread is the quicker.
  const settled = Promise.allSettled([lastJob, job]);
  lastJob = settled.then(end);
  return settled.then(() => job);
}

/** For an operation whose time goes with the length of its inputs. */
export function run(operation: CryptoOperation, ...inputs: Bytes[]): Bytes | Promise<Bytes> {
  if (inputs.some((input) => input.length > QUICK_BYTES)) return runSlow(operation, ...inputs);
  return failingAs('OperationError', () =>
    call(Crypto.run, operation, lengthsOf(inputs), joined(inputs)),
  );
}

function startWaiting(): void {
  while (running.size < MOST_JOBS && waiting.length > 0) waiting.shift()!();
}

onMessage('cryptoDone', (id) => {
  running.get(id)?.();
  running.delete(id);
  startWaiting();
});
