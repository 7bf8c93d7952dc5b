// What a page's agent and the command's debugging server tell each other.

/** A command of the DevTools protocol. Its id is the server's, and is unique in the run. */
export interface Command {
  id: number;
  method: string;
  params: object;
}

export interface Failure {
  code: number;
  message: string;
}

export interface Attachment {
  session: string;
  /** Whether the client is Chrome's DevTools, which leaves dialogs to the user. */
  isFrontEnd: boolean;
  /** What the client had set up in the window's last page, if this page follows one. */
  setUp?: Command[];
}

export type ToAgent =
  /** The first message. `load` counts the window's pages. */
  | { type: 'welcome'; targetId: string; load: number }
  | ({ type: 'attach' } & Attachment)
  | { type: 'detach'; session: string }
  | ({ type: 'command'; session: string } & Command)
  /** Lets the page load. */
  | { type: 'run' }
  /** Printed by the page, since an app may have the terminal. */
  | { type: 'log'; text: string };

export type FromAgent =
  | { type: 'hello'; window: number; opener: number | null; url: string; userAgent: string }
  | { type: 'reply'; id: number; result?: object; error?: Failure }
  | { type: 'event'; session: string; method: string; params: object }
  | { type: 'changed'; url: string; title: string }
  /** The page takes no more commands. Those that it has not answered are for the next one. */
  | { type: 'left'; isClosing: boolean }
  /** The user has pressed F12. */
  | { type: 'inspect' };

/** The codes of JSON-RPC, as Chromium uses them. */
export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const SERVER_ERROR = -32000;
export const SESSION_NOT_FOUND = -32001;

/** Clients know this text, as they do several others of Chromium's. */
export const PAGE_GONE = 'Inspected target navigated or closed';

export class ProtocolError extends Error {
  constructor(
    message: string,
    readonly code = SERVER_ERROR,
  ) {
    super(message);
  }
}

export const unknownMethod = (method: string) =>
  new ProtocolError(`'${method}' wasn't found`, METHOD_NOT_FOUND);

export function failureOf(error: unknown): Failure {
  const code = error instanceof ProtocolError ? error.code : SERVER_ERROR;
  return { code, message: error instanceof Error ? error.message : String(error) };
}
