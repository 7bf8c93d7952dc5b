// The types of `globalThis.__rvst`.

/** Files anywhere on the user's disk. A failure is an `Error` with Node's `code` and the `path`. */
export interface NativeFiles {
  /** Reads UTF-8, or UTF-16 that has a byte-order mark. */
  readText(path: string): string;
  readBytes(path: string): Uint8Array;
  /** Replaces the file in one step, so that a crash or a full disk leaves the old one whole. */
  writeText(path: string, content: string): void;
  writeBytes(path: string, content: ArrayBuffer | ArrayBufferView): void;
  exists(path: string): boolean;
  /** The names in a folder, sorted. */
  readDir(path: string): string[];
  /** Makes a folder and any that lead to it. */
  makeDir(path: string): void;
  remove(path: string, options?: { recursive?: boolean }): void;
  /** The app's own folder for what it keeps, which this makes if need be. */
  dataDir(): string;
}

/** The window and the files. With no window, the window calls are recorded and do nothing. */
export interface NativeApi {
  disableDecorations(): void;
  enableDecorations(): void;
  /** Lets the user move the window. Call it while a mouse button is down. */
  startDragging(): void;
  minimize(): void;
  /** Maximizes the window, or restores it. */
  maximize(): void;
  /** In CSS pixels. */
  setSize(width: number, height: number): void;
  setMinSize(width: number, height: number): void;
  setPosition(x: number, y: number): void;
  setFullscreen(enabled: boolean): void;
  setAlwaysOnTop(enabled: boolean): void;
  close(): void;
  fs: NativeFiles;
}
