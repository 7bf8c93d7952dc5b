// What a realm and `rvst dev` tell each other, besides Vite's own payloads.

/** An error as it travels, with the fields that Vite adds. */
export interface Problem {
  message?: string;
  stack?: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
}

/** Each question's fields, and its answer. The runtime itself asks the last two. */
export interface Questions {
  project(_: object): {
    entry: string;
    /** Whether Vite's server makes the markup, as SvelteKit has it do. */
    rendersPages: boolean;
    /** Stands for the app's origin in the address of a WebSocket. */
    socketRelay?: string;
  };
  /** Vite's module runner, as a script whose value is a function that returns its exports. */
  runner(_: object): string;
  /** A page's markup after Vite's plugins, or the error of one. */
  markup(fields: { url: string; markup: string }): string | Problem;
  /** An error as text, with its place and the code around that. */
  explain(fields: { problem: Problem }): string;
  /** The source of a module that stands for one of the runner's. */
  module(fields: { url: string }): string | null;
  /** A picture, a font or a sheet that is none of the project's files, as a `data:` address. */
  resource(fields: { url: string }): string | null;
}

/** Keys the global function through which such a module reaches the runner. */
export const IMPORT_HOOK = 'rvst:import';

/** Custom events of Vite's channel. */
export const LOG_EVENT = 'rvst:log';
/** Names a saved file that needs no update. */
export const UNCHANGED_EVENT = 'rvst:unchanged';
export const REQUEST_EVENT = 'rvst:request';
/** Gives the id of a request that is no longer wanted. */
export const ABORT_EVENT = 'rvst:abort';
export const RESPONSE_EVENT = 'rvst:response';

export interface Request {
  id: number;
  url: string;
  method: string;
  headers: [string, string][];
  /** In Base64, as `bytes` is below. */
  body?: string;
}

export interface Head {
  status: number;
  statusText: string;
  headers: [string, string][];
}

/** A step of a response. One with none of the three is its end, or leaves it to the app's files. */
export interface ResponsePart {
  id: number;
  head?: Head;
  bytes?: string;
  error?: string;
}
