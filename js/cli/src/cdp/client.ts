// One connection: its messages, and the sessions that they are addressed to.
import type { WebSocket } from 'ws';
import {
  failureOf,
  INVALID_REQUEST,
  PARSE_ERROR,
  ProtocolError,
  SESSION_NOT_FOUND,
} from '../../../bridge/src/host/debugging-protocol.ts';
import { Session } from './session.ts';
import type { Target } from './target.ts';
import type { Targets } from './targets.ts';

interface Request {
  id?: unknown;
  method?: unknown;
  params?: unknown;
  sessionId?: unknown;
}

function parse(text: string): Request {
  try {
    return Object(JSON.parse(text)) as Request;
  } catch {
    throw new ProtocolError('Message must be a valid JSON', PARSE_ERROR);
  }
}

export class Client {
  /** By their ids. That of the connection's own is empty. */
  readonly sessions = new Map<string, Session>();

  /** A client that has connected to a target's own address talks to that target alone. */
  constructor(
    private readonly socket: WebSocket,
    readonly targets: Targets,
    readonly isFrontEnd: boolean,
    target?: Target,
  ) {
    const root = new Session(this, target ? { type: 'page', target } : { type: 'browser' });
    socket.on('message', (data) => void this.#answer(String(data)));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => root.detach());
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  close(): void {
    this.socket.close();
  }

  async #answer(text: string): Promise<void> {
    let request: Request = {};
    try {
      const { id, method, params = {}, sessionId } = (request = parse(text));
      if (!Number.isInteger(id) || typeof method !== 'string' || typeof params !== 'object')
        throw new ProtocolError(
          "A message has an integer 'id', a 'method' and an object of 'params'",
          INVALID_REQUEST,
        );
      const session = this.sessions.get(`${sessionId ?? ''}`);
      if (!session) throw new ProtocolError('Session with given id not found.', SESSION_NOT_FOUND);
      const result = await session.execute(method, params ?? {});
      this.send({ id, sessionId, result: result ?? {} });
    } catch (error) {
      this.send({ id: request.id, sessionId: request.sessionId, error: failureOf(error) });
    }
  }
}
