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
  /** The size in bytes. */
  size: number;
  /** When it last changed, in milliseconds since 1970. */
  modified: number;
  isFile: boolean;
  isDirectory: boolean;
}

/** Files anywhere on the user's disk. A failure is an `Error` with Node's `code` and the `path`. */
export interface FileOperations {
  /**
   * Reads UTF-8, or UTF-16 that has a byte-order mark, and keeps the line ends. Any other file
   * fails, and the message says why.
   */
  readText(path: string): string;
  /** Reads a whole file. */
  readBytes(path: string): Uint8Array;
  /** Replaces the file in one step, so that a crash or a full disk leaves the old one whole. */
  writeText(path: string, content: string): void;
  /** Writes bytes in the same way as `writeText`. */
  writeBytes(path: string, content: ArrayBuffer | ArrayBufferView): void;
  /** Says whether something is at this path. */
  exists(path: string): boolean;
  /** Describes a file or a folder. */
  stat(path: string): FileInfo;
  /** Returns the absolute path of something that exists, with no links, `.` or `..` in it. */
  realPath(path: string): string;
  /** Returns the names in a folder, sorted. */
  readDir(path: string): string[];
  /** Makes a folder and any that lead to it. */
  makeDir(path: string): void;
  /** Moves a file or a folder within one disk, and replaces a file that is there. */
  rename(path: string, to: string): void;
  /** Deletes a file or a folder. A folder that is not empty needs `recursive`. */
  remove(path: string, options?: { recursive?: boolean }): void;
}

/** The calls from `fs.readText` to `fs.remove`, each returning a promise of its result. */
export type AsyncFileOperations = {
  [Name in keyof FileOperations]: (
    ...args: Parameters<FileOperations[Name]>
  ) => Promise<ReturnType<FileOperations[Name]>>;
};

/** `fs.copy`, `fs.lstat` and `fs.entries`, which always run on another thread. */
export interface LaterFileOperations {
  /**
   * Copies a file, or a folder with all that it holds. A file that is there is replaced, and stays
   * whole until its copy is complete.
   */
  copy(from: string, to: string): Promise<void>;
  /** Works like `stat`, but describes a symbolic link itself. */
  lstat(path: string): Promise<FileInfo & { isSymbolicLink: boolean }>;
  /** Lists what a folder holds, sorted by name. */
  entries(path: string): Promise<FileEntry[]>;
}

export interface FileEntry {
  name: string;
  kind: 'file' | 'directory' | 'symlink' | 'other';
}

export interface FileChange {
  /** A rename removes one path and creates another. A rename over a file modifies it. */
  kind: 'create' | 'modify' | 'remove';
  /** The absolute paths that changed. */
  paths: string[];
}

/**
 * Reads and writes files anywhere on the user's disk. A failure is an `Error` with the `path` and
 * Node's `code`, such as `ENOENT` or `ENOSPC`.
 */
export interface NativeFiles extends FileOperations, LaterFileOperations {
  /** Has the calls from `readText` to `entries`. Each runs on another thread and returns a promise. */
  promises: AsyncFileOperations & LaterFileOperations;
  /**
   * Returns an address for `<img>`, CSS and `fetch`. It serves this file alone, until the app
   * closes.
   */
  url(path: string): string;
  /**
   * Watches a file, a folder's entries, or with `recursive` everything below a folder. Returns a
   * function that stops watching.
   */
  watch(
    path: string,
    listener: (change: FileChange) => void,
    options?: { recursive?: boolean },
  ): () => void;
  /** Returns the app's own folder for the data that it keeps, and makes it if need be. */
  dataDir(): string;
  /** Returns the app's own folder for settings, and makes it if need be. */
  configDir(): string;
  /** Returns the app's own folder for what it can make again, and makes it if need be. */
  cacheDir(): string;
  /** Returns one of the user's standard folders. */
  userDir(name: 'home' | 'desktop' | 'documents' | 'downloads' | 'pictures'): string;
}

export interface FileDialogOptions {
  title?: string;
  /** The folder that the dialog shows first. */
  startIn?: string;
  /** The kinds of file to offer, as in `{ name: 'Notes', extensions: ['md', 'txt'] }`. */
  filters?: { name: string; extensions: string[] }[];
}

export interface OpenOptions extends FileDialogOptions {
  /** Lets the user choose several. */
  multiple?: boolean;
  /** Asks for folders in place of files. */
  directory?: boolean;
}

export interface SaveOptions extends FileDialogOptions {
  /** The file name that the dialog suggests. */
  name?: string;
}

export interface MessageOptions {
  title?: string;
  level?: 'info' | 'warning' | 'error';
  okLabel?: string;
}

/** Shows dialogs over the window. The app keeps running while one is open. */
export interface NativeDialogs {
  /** Asks for files or folders. Resolves to their paths, or to an empty list after a cancel. */
  open(options?: OpenOptions): Promise<string[]>;
  /** Asks where to write a file. Resolves to the path, or to null after a cancel. */
  save(options?: SaveOptions): Promise<string | null>;
  /** Shows a message, and resolves when the user has closed it. */
  message(text: string, options?: MessageOptions): Promise<void>;
  /** Asks a question, and resolves to true if the user agrees. */
  confirm(text: string, options?: MessageOptions & { cancelLabel?: string }): Promise<boolean>;
}

export interface WindowState {
  maximized: boolean;
  minimized: boolean;
  fullscreen: boolean;
}

/** Somewhere other than stdout to send a terminal app's frames. */
export interface TerminalStream {
  /** Receives a frame. */
  write(text: string): unknown;
  columns?: number;
  rows?: number;
}

/**
 * The terminal that the app is drawn in. It exists only under `--terminal`, and `@rvst/terminal` is
 * built on it.
 */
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
  /** Prints to standard error in the same way. */
  writeError(text: string): void;
  /** Returns the text with its control characters spelled out. */
  printable(text: string): string;
  /** Prints the rows that an element covers, as `write` does. */
  printElement(element: object): void;
  /** Turns the terminal's raw mode on or off. */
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

/**
 * Controls the window that makes the call. With no window, as in a test, these calls are only
 * recorded. `rvst` also holds every other object on this page, as in `rvst.fs`.
 */
export interface NativeApi extends WorkerApi {
  /** Removes the system's title bar and frame. */
  disableDecorations(): void;
  /** Brings the system's title bar and frame back. */
  enableDecorations(): void;
  /**
   * Lets the user move the window with the mouse. Call it from `mousedown`. For the page, the press
   * then ends at once.
   */
  startDragging(): void;
  /** Minimizes the window. */
  minimize(): void;
  /** Maximizes the window, or restores it if it is maximized. */
  maximize(): void;
  /** Restores a minimized window, and asks for the keyboard. */
  focus(): void;
  /** Sets `document.title`, which the window follows. */
  setTitle(title: string): void;
  /** Sets the size of the page, in CSS pixels. */
  setSize(width: number, height: number): void;
  /** Sets the smallest size that the user can give the page. */
  setMinSize(width: number, height: number): void;
  /** Moves the top left corner of the frame. Read the position from `screenX` and `screenY`. */
  setPosition(x: number, y: number): void;
  /** Decides whether the user can resize the window. */
  setResizable(enabled: boolean): void;
  /** Enters or leaves full screen. */
  setFullscreen(enabled: boolean): void;
  /** Decides whether the window stays above other windows. */
  setAlwaysOnTop(enabled: boolean): void;
  /** Returns the window's state. The `windowstatechange` event fires when that changes. */
  windowState(): WindowState;
  /**
   * Closes this window as `window.close()` does, with no `closerequest` event. The app ends with
   * its last window.
   */
  close(): void;
  dialog: NativeDialogs;
  menu: NativeMenus;
  tray: NativeTray;
  shortcuts: NativeShortcuts;
  /** Only under `--terminal`. */
  terminal?: NativeTerminal;
}
