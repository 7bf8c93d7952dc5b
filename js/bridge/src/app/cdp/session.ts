// A client's session with this page, and the shape of a domain's commands.
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { type FromAgent, INVALID_PARAMS, ProtocolError } from '../../host/debugging-protocol.ts';
import { host } from '../../host/host.ts';
import { Debugging } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;
type First<List extends unknown[]> = List extends [] ? object : NonNullable<List[0]>;

/** The commands of a domain. `id` stays the same when a command is played again in a new page. */
export type Domain = {
  [Method in keyof Commands]?: (
    params: First<Commands[Method]['paramsType']>,
    session: Session,
    id: number,
  ) => Commands[Method]['returnType'] | Promise<Commands[Method]['returnType']>;
};

// Taken now, since a test may replace the page's clock.
const EPOCH = Date.now() - host.now();

/** Milliseconds since 1970. */
export const wallTime = () => EPOCH + host.now();

/** Seconds that only rise, from one page to the next too. */
export const timestamp = () => wallTime() / 1000;

export const tell = (message: FromAgent) => void call(Debugging.send, JSON.stringify(message));

export const sessions = new Map<string, Session>();

export class Session {
  readonly enabled = new Set<string>();
  /** While what the client had set up in the last page is played again, which it does not hear of. */
  isRestoring = false;
  readonly #cleanups: (() => void)[] = [];

  constructor(
    readonly id: string,
    readonly isFrontEnd: boolean,
  ) {}

  emit<Name extends keyof Events>(method: Name, ...[params]: Events[Name]): void {
    if (!this.isRestoring) tell({ type: 'event', session: this.id, method, params: params ?? {} });
  }

  onDetach(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  detach(): void {
    sessions.delete(this.id);
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }
}

export const sessionsWith = (domain: string) =>
  [...sessions.values()].filter((session) => session.enabled.has(domain));

/** Sends an event to each session that has enabled its domain. */
export function broadcast<Name extends keyof Events>(method: Name, ...params: Events[Name]): void {
  for (const session of sessionsWith(method.split('.')[0]!)) session.emit(method, ...params);
}

/** Turns a domain's events on, and says whether they were off. */
export function enable(session: Session, domain: string): boolean {
  return !session.enabled.has(domain) && !!session.enabled.add(domain);
}

export const disable = (domain: string) => (_: object, session: Session) =>
  void session.enabled.delete(domain);

/** State that each session has of its own, made on first use. */
export function perSession<T>(make: (session: Session) => T): (session: Session) => T {
  const states = new WeakMap<Session, T>();
  return (session) => {
    if (!states.has(session)) states.set(session, make(session));
    return states.get(session)!;
  };
}

export function fail(message: string): never {
  throw new ProtocolError(message);
}

/** Checks the parameters that would do harm, or nothing, if they were left out. */
export function expectTypes(type: 'string' | 'number', params: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(params)) {
    if (typeof value !== type)
      throw new ProtocolError(`Invalid parameters: ${name} must be a ${type}`, INVALID_PARAMS);
  }
}
