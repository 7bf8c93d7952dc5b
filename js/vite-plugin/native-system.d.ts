// The types of the app itself, other programs, SQL, secrets and updates. Workers have these too.

/** Describes and ends the running app. */
export interface NativeApp {
  /** The plugin's `id`, which names the app's folders. */
  readonly id: string;
  /** The plugin's `name`. */
  readonly name: string;
  /** The plugin's `version`. */
  readonly version: string | undefined;
  readonly platform: 'linux' | 'macos' | 'windows';
  /** The user's arguments, without the program's name or anything of RVST's. */
  readonly args: string[];
  /** Returns an environment variable, or undefined. */
  env(name: string): string | undefined;
  /** Gives every page `pagehide`, which it cannot refuse, and ends the app. */
  quit(status?: number): Promise<void>;
  /** Quits, and starts again with the same arguments. Under `rvst dev` it reloads the page. */
  relaunch(): Promise<void>;
}

/** What a second launch of the app was given. */
export interface OpenEvent extends Event {
  /** The files among its arguments, as absolute paths. */
  readonly paths: string[];
  /** The addresses among its arguments. */
  readonly urls: string[];
  /** All its arguments, including flags. */
  readonly args: string[];
  /** The folder that it was started in. */
  readonly cwd: string;
}

export interface SpawnOptions {
  /** The folder to start the program in. */
  cwd?: string;
  /** Changes to the app's own environment. Null removes a variable. */
  env?: Record<string, string | null | undefined>;
  /** The whole of the program's standard input. */
  input?: string | ArrayBuffer | ArrayBufferView;
  /** Ends the program with `SIGTERM`. Under `run`, `SIGKILL` follows a second later. */
  signal?: AbortSignal;
}

export type RunOptions = SpawnOptions;

export interface RunResult {
  /** The exit status. If a signal ended the program, it is 128 plus the signal's number. */
  status: number;
  stdout: string;
  stderr: string;
}

export interface ChildProcess {
  readonly pid: number;
  readonly stdin: WritableStream<string | Uint8Array>;
  /** A program waits while its output is unread, so read or cancel both this and `stderr`. */
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
  /** Resolves to the exit status. */
  readonly exited: Promise<number>;
  /** Signals the program and what it has started. The default is `SIGTERM`. */
  kill(signal?: 'SIGTERM' | 'SIGKILL' | 'SIGINT' | 'SIGHUP'): void;
}

/**
 * Runs other programs. No shell reads the arguments, and a program ends with the page that started
 * it.
 */
export interface NativeShell {
  /**
   * Runs a program to its end, and reads its output as UTF-8. A status other than 0 is not an
   * error.
   */
  run(program: string, args?: string[], options?: RunOptions): Promise<RunResult>;
  /** Starts a program, and returns its input and output as web streams. */
  spawn(program: string, args?: string[], options?: SpawnOptions): ChildProcess;
  /**
   * Opens a document or a folder in the user's program for it. A page may also give a web address.
   * It refuses to run a program.
   */
  open(path: string): Promise<void>;
  /** Shows a file in the file manager. */
  reveal(path: string): Promise<void>;
  /** Moves a file or a folder to the trash. */
  trash(path: string): Promise<void>;
}

/** A blob comes back as a `Uint8Array`, and an integer beyond 2⁵³ as a BigInt. */
export type SqlValue = null | number | bigint | string | Uint8Array;
export type Row = Record<string, SqlValue>;
type SqlInput = SqlValue | boolean | ArrayBuffer | ArrayBufferView;
/** A list fills each `?` in order. An object fills `:name`, `@name` and `$name`. */
export type SqlParameters = readonly SqlInput[] | Record<string, SqlInput>;

export interface Queries {
  /** Runs a statement. Without parameters, the text may hold several. */
  run(
    text: string,
    parameters?: SqlParameters,
  ): Promise<{ changes: number; lastInsertId: number | bigint }>;
  /** Runs a query, and resolves to its rows as objects. */
  all<T = Row>(text: string, parameters?: SqlParameters): Promise<T[]>;
  /**
   * Commits when `work` has finished, and rolls back if it throws. Other calls wait meanwhile.
   * Transactions can nest.
   */
  transaction<T>(work: (database: Queries) => T | Promise<T>): Promise<T>;
}

export interface Database extends Queries {
  /** Closes the database after the calls that are queued. */
  close(): Promise<void>;
}

/** Opens SQLite databases. An error has SQLite's `code`, such as `SQLITE_CONSTRAINT`. */
export interface NativeSql {
  /**
   * Opens or makes a database. A relative path is inside the data folder, and `:memory:` makes a
   * database with no file.
   */
  open(path: string): Promise<Database>;
}

/** Keeps text in the system's keychain, under the app's id. */
export interface NativeSecrets {
  /** Resolves to the secret, or to null if there is none with this key. */
  get(key: string): Promise<string | null>;
  /** Stores a secret, or replaces it. */
  set(key: string, value: string): Promise<void>;
  /** Removes a secret. */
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
  /**
   * Downloads the update and replaces the program. The old version keeps running until
   * `app.relaunch()`.
   */
  install(options?: { onProgress?: (progress: UpdateProgress) => void }): Promise<void>;
}

/** Finds newer versions of a packaged app. */
export interface NativeUpdater {
  /** Reads the manifest that the plugin's `updates` names. Resolves to null if nothing is newer. */
  check(): Promise<Update | null>;
}
