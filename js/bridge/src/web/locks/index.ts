// The part that holds Web Locks. https://w3c.github.io/web-locks/
import { DOMException } from '../../base/exception.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { named, toChoice } from '../../base/webidl.ts';
import { type LockInfo, type LockMode, Locks } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { AbortSignal } from '../abort.ts';
import { enqueue } from './requests.ts';

type Options = { mode?: unknown; ifAvailable?: boolean; steal?: boolean; signal?: unknown };
type Callback = (lock: Lock | null) => unknown;

const MODES = ['exclusive', 'shared'] as const;
/** Names travel as JSON literals, which keeps lone surrogates and sets them apart from RVST's own. */
const PREFIX = '"';

export class Lock {
  readonly #name: string;
  readonly #mode: LockMode;

  constructor(name: string, mode: LockMode) {
    this.#name = name;
    this.#mode = mode;
  }

  get name(): string {
    return this.#name;
  }

  get mode(): LockMode {
    return this.#mode;
  }
}

function refuse(message: string): never {
  throw new DOMException(message, 'NotSupportedError');
}

function readOptions(options: Options | null | undefined) {
  const { ifAvailable, mode: given = 'exclusive', signal, steal } = options ?? {};
  const mode = toChoice(given, MODES);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new TypeError('The signal must be an AbortSignal.');
  }
  if (steal && ifAvailable) refuse("'steal' cannot go with 'ifAvailable'.");
  if (steal && mode !== 'exclusive') refuse('Only an exclusive lock can steal.');
  if (signal && (steal || ifAvailable)) refuse("'signal' cannot go with 'steal' or 'ifAvailable'.");
  return {
    mode,
    signal,
    patience: steal ? 'steal' : ifAvailable ? 'ifAvailable' : 'wait',
  } as const;
}

function describe({ name, mode, client }: LockInfo) {
  return { name: JSON.parse(name) as string, mode, clientId: `${client}` };
}

export class LockManager {
  /** https://w3c.github.io/web-locks/#api-lock-manager-request */
  request(name: string, ...rest: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const [options, callback] = rest.length > 1 ? rest : [undefined, rest[0]];
      name = `${name}`;
      if (typeof callback !== 'function') throw new TypeError('A lock needs a callback.');
      const { mode, signal, patience } = readOptions(options as Options);
      if (name.startsWith('-')) refuse("Names that start with '-' are reserved.");
      signal?.throwIfAborted();

      const run = async (lock: Lock | null) => (callback as Callback)(lock);
      const withdraw = () => (release!(), reject(signal!.reason));
      const hold = () => {
        if (signal?.aborted) return;
        signal?.removeEventListener('abort', withdraw);
        run(new Lock(name, mode)).finally(release).then(resolve, reject);
      };
      const release = enqueue([JSON.stringify(name)], mode, patience, {
        granted: () => queueTask(hold),
        stolen: () => reject(new DOMException('Another request stole the lock.', 'AbortError')),
      });
      if (release) signal?.addEventListener('abort', withdraw);
      else queueTask(() => resolve(run(null)));
    });
  }

  query(): Promise<object> {
    const all = call(Locks.list, PREFIX);
    const held = all.filter((each) => each.isHeld).map(describe);
    const pending = all.filter((each) => !each.isHeld).map(describe);
    return new Promise((resolve) => queueTask(() => resolve({ held, pending })));
  }
}

named('Lock', Lock);
export const locks = new (named('LockManager', LockManager))();
