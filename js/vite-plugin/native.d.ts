// The types of `globalThis.__rvst`.
import type { NativeMenus, NativeShortcuts, NativeTray } from './native-menus.js';
import type {
  NativeApp,
  NativeSecrets,
  NativeShell,
  NativeSql,
  NativeUpdater,
} from './native-system.js';

export type * from './native-menus.js';
export type * from './native-system.js';

export interface FileInfo {
  /** In bytes. */
  size: number;
  /** In milliseconds since 1970. */
  modified: number;
  isFile: boolean;
  isDirectory: boolean;
}

/** Files anywhere on the user's disk. A failure is an `Error` with Node's `code` and the `path`. */
export interface FileOperations {
  /** Reads UTF-8, or UTF-16 that has a byte-order mark. */
  readText(path: string): string;
  readBytes(path: string): Uint8Array;
  /** Replaces the file in one step, so that a crash or a full disk leaves the old one whole. */
  writeText(path: string, content: string): void;
  writeBytes(path: string, content: ArrayBuffer | ArrayBufferView): void;
  exists(path: string): boolean;
  stat(path: string): FileInfo;
  /** The absolute path of something that exists, with no links, `.` or `..` in it. */
  realPath(path: string): string;
  /** The names in a folder, sorted. */
  readDir(path: string): string[];
  /** Makes a folder and any that lead to it. */
  makeDir(path: string): void;
  /** Moves within one disk, and replaces a file that is there. */
  rename(path: string, to: string): void;
  remove(path: string, options?: { recursive?: boolean }): void;
}

export type AsyncFileOperations = {
  [Name in keyof FileOperations]: (
    ...args: Parameters<FileOperations[Name]>
  ) => Promise<ReturnType<FileOperations[Name]>>;
};

/** These always run on the other thread. */
export interface LaterFileOperations {
  /** Copies a file, or a folder with all that it holds. Files that are there are replaced. */
  copy(from: string, to: string): Promise<void>;
  /** As `stat`, but of a symbolic link itself. */
  lstat(path: string): Promise<FileInfo & { isSymbolicLink: boolean }>;
  /** What a folder holds, sorted by name. */
  entries(path: string): Promise<FileEntry[]>;
}

export interface FileEntry {
  name: string;
  kind: 'file' | 'directory' | 'symlink' | 'other';
}

export interface FileChange {
  /** A rename removes one path and creates another. A rename over a file modifies it. */
  kind: 'create' | 'modify' | 'remove';
  /** Absolute paths. */
  paths: string[];
}

export interface NativeFiles extends FileOperations, LaterFileOperations {
  /** The same operations on another thread, one after another in the order of their calls. */
  promises: AsyncFileOperations & LaterFileOperations;
  /** An address for `<img>`, CSS and `fetch`. It serves this file alone, until the app closes. */
  url(path: string): string;
  /** Watches a file or a folder. Returns a function that stops it. */
  watch(
    path: string,
    listener: (change: FileChange) => void,
    options?: { recursive?: boolean },
  ): () => void;
  /** The app's own folder for what it keeps, which this makes if need be. */
  dataDir(): string;
  /** The same, for its settings. */
  configDir(): string;
  /** The same, for what it can make again. */
  cacheDir(): string;
  userDir(name: 'home' | 'desktop' | 'documents' | 'downloads' | 'pictures'): string;
}

export interface FileDialogOptions {
  title?: string;
  /** The folder that it shows first. */
  startIn?: string;
  /** Kinds of file, as in `{ name: 'Notes', extensions: ['md', 'txt'] }`. */
  filters?: { name: string; extensions: string[] }[];
}

export interface OpenOptions extends FileDialogOptions {
  multiple?: boolean;
  /** Asks for folders in place of files. */
  directory?: boolean;
}

export interface SaveOptions extends FileDialogOptions {
  /** The name that it suggests. */
  name?: string;
}

export interface MessageOptions {
  title?: string;
  level?: 'info' | 'warning' | 'error';
  okLabel?: string;
}

/** Dialogs over the window. The app runs on while one is open. */
export interface NativeDialogs {
  /** The paths that the user chose: none after a cancel. */
  open(options?: OpenOptions): Promise<string[]>;
  /** Where the user wants a file written, or null. */
  save(options?: SaveOptions): Promise<string | null>;
  message(text: string, options?: MessageOptions): Promise<void>;
  confirm(text: string, options?: MessageOptions & { cancelLabel?: string }): Promise<boolean>;
}

export interface WindowState {
  maximized: boolean;
  minimized: boolean;
  fullscreen: boolean;
}

/** Somewhere other than stdout to send a terminal app's frames. */
export interface TerminalStream {
  write(text: string): unknown;
  columns?: number;
  rows?: number;
}

/** The terminal that the app is drawn in. `@rvst/terminal` is built on this. */
export interface NativeTerminal {
  readonly columns: number;
  readonly rows: number;
  /** Whether stdout is a terminal, and not a pipe or the harness. */
  readonly isInteractive: boolean;
  /** Whether `RVST_SCREEN_READER` is set. */
  readonly wantsScreenReader: boolean;
  /** Chooses how the terminal is taken. An app that never calls this gets the defaults. */
  open(options?: {
    fullscreen?: boolean;
    mouse?: boolean;
    maxFps?: number;
    output?: TerminalStream;
  }): void;
  /** Gives the terminal back, until the next `open`. An inline app's last frame stays. */
  release(): void;
  /** Lets the process end once its entry module has finished, unless it opens the terminal again. */
  end(): void;
  /** Prints above an inline app, or after a full-screen one. */
  write(text: string): void;
  writeError(text: string): void;
  /** The text with its control characters spelled out. */
  printable(text: string): string;
  /** Prints the rows that an element covers, as `write` does. */
  printElement(element: object): void;
  setRawMode(enabled: boolean): void;
  /** Takes bytes as input from the terminal. */
  feed(input: string | Uint8Array): void;
  /** Says that `output` has a new size. */
  resizeOutput(columns: number, rows: number): void;
  /** Hears the bytes of what is typed. Returns a function that stops it. */
  onData(listener: (bytes: Uint8Array) => void): () => void;
}

/** What a worker has of `__rvst`. */
export interface WorkerApi {
  app: NativeApp;
  fs: NativeFiles;
  shell: NativeShell;
  sql: NativeSql;
  secrets: NativeSecrets;
  updater: NativeUpdater;
  /** Calls one of the app's own Rust commands. Its argument and its result travel as JSON. */
  invoke<T = unknown>(name: string, args?: unknown): Promise<T>;
}

/** With no window, the window calls and the dialogs are recorded and do nothing. */
export interface NativeApi extends WorkerApi {
  disableDecorations(): void;
  enableDecorations(): void;
  /** Lets the user move the window. Call it while the primary mouse button is down. */
  startDragging(): void;
  minimize(): void;
  /** Maximizes the window, or restores it. */
  maximize(): void;
  /** Restores a minimized window, and asks for the keyboard. */
  focus(): void;
  /** Sets `document.title`, which the window follows. */
  setTitle(title: string): void;
  /** In CSS pixels. */
  setSize(width: number, height: number): void;
  setMinSize(width: number, height: number): void;
  setPosition(x: number, y: number): void;
  setResizable(enabled: boolean): void;
  setFullscreen(enabled: boolean): void;
  setAlwaysOnTop(enabled: boolean): void;
  /** The `windowstatechange` event tells when this has changed. */
  windowState(): WindowState;
  /** Closes this window, with no `closerequest` event. The app ends with its last window. */
  close(): void;
  dialog: NativeDialogs;
  menu: NativeMenus;
  tray: NativeTray;
  shortcuts: NativeShortcuts;
  /** Only under `--terminal`. */
  terminal?: NativeTerminal;
}
