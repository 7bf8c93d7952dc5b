// The types of the app itself, other programs, SQL, secrets and updates. Workers have these too.

export interface NativeApp {
  /** What names the app's folders. */
  readonly id: string;
  readonly name: string;
  readonly version: string | undefined;
  readonly platform: 'linux' | 'macos' | 'windows';
  /** The user's arguments, without the program's name or anything of RVST's. */
  readonly args: string[];
  env(name: string): string | undefined;
  /** Gives every page `pagehide`, which it cannot refuse, and ends the app. */
  quit(status?: number): Promise<void>;
  /** Quits, and starts again with the same arguments. */
  relaunch(): Promise<void>;
}

/** What a second launch was given. */
export interface OpenEvent extends Event {
  /** Absolute paths. */
  readonly paths: string[];
  readonly urls: string[];
  /** All its arguments, flags too. */
  readonly args: string[];
  /** The folder that it was started in. */
  readonly cwd: string;
}

export interface SpawnOptions {
  cwd?: string;
  /** Changes to the app's own environment. Null removes a variable. */
  env?: Record<string, string | null | undefined>;
  /** The whole of its standard input. */
  input?: string | ArrayBuffer | ArrayBufferView;
  /** Ends the program. */
  signal?: AbortSignal;
}

export type RunOptions = SpawnOptions;

export interface RunResult {
  /** For a program that a signal ended, 128 and the signal's number. */
  status: number;
  stdout: string;
  stderr: string;
}

export interface ChildProcess {
  readonly pid: number;
  readonly stdin: WritableStream<string | Uint8Array>;
  /** A program whose output is not read waits, so read or cancel both. */
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
  /** Its status. */
  readonly exited: Promise<number>;
  /** Signals it and what it has started. The default is `SIGTERM`. */
  kill(signal?: 'SIGTERM' | 'SIGKILL' | 'SIGINT' | 'SIGHUP'): void;
}

/** Other programs. No shell reads the arguments, and children end with the page that started them. */
export interface NativeShell {
  /** Runs a program to its end. A status other than 0 is no error. */
  run(program: string, args?: string[], options?: RunOptions): Promise<RunResult>;
  spawn(program: string, args?: string[], options?: SpawnOptions): ChildProcess;
  /** Opens a document, a folder or a web address in the user's program for it. It runs no program. */
  open(path: string): Promise<void>;
  /** Shows a file in the file manager. */
  reveal(path: string): Promise<void>;
  trash(path: string): Promise<void>;
}

/** An integer that a number cannot hold exactly comes as a BigInt. */
export type SqlValue = null | number | bigint | string | Uint8Array;
export type Row = Record<string, SqlValue>;
type SqlInput = SqlValue | boolean | ArrayBuffer | ArrayBufferView;
/** For `?` in order, or for `:name`, `@name` and `$name`. */
export type SqlParameters = readonly SqlInput[] | Record<string, SqlInput>;

export interface Queries {
  /** Without parameters the text may hold several statements. */
  run(
    text: string,
    parameters?: SqlParameters,
  ): Promise<{ changes: number; lastInsertId: number | bigint }>;
  all<T = Row>(text: string, parameters?: SqlParameters): Promise<T[]>;
  /** Commits when `work` has finished, and rolls back if it throws. Other calls wait meanwhile. */
  transaction<T>(work: (database: Queries) => T | Promise<T>): Promise<T>;
}

export interface Database extends Queries {
  close(): Promise<void>;
}

export interface NativeSql {
  /** Opens or makes a SQLite file. A relative path lies in the data folder; `:memory:` is no file. */
  open(path: string): Promise<Database>;
}

/** Text in the system's keychain, under the app's id. */
export interface NativeSecrets {
  get(key: string): Promise<string | null>;
  set(key: string, value: string): Promise<void>;
  delete(key: string): Promise<void>;
}

/** How much of an update has been downloaded, in bytes. */
export interface UpdateProgress {
  loaded: number;
  total: number;
}

/** A newer version that the app's key has signed. */
export interface Update {
  readonly version: string;
  readonly notes: string;
  /** Downloads it and replaces the program. The old version runs on until `app.relaunch()`. */
  install(options?: { onProgress?: (progress: UpdateProgress) => void }): Promise<void>;
}

export interface NativeUpdater {
  /** Reads the manifest that the plugin's `updates` names. Null means that nothing is newer. */
  check(): Promise<Update | null>;
}
