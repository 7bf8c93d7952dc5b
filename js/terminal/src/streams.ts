// The streams that an app may be given in place of the process's own.
import type { Terminal } from './host.ts';

/** The part of a Node writable stream that is used. */
export interface OutputStream {
  write(text: string): unknown;
  readonly columns?: number;
  readonly rows?: number;
  readonly fd?: number;
  on?(event: 'resize', listener: () => void): unknown;
  off?(event: 'resize', listener: () => void): unknown;
}

type DataListener = (data: string | Uint8Array) => void;

/** The part of a Node readable stream that is used. */
export interface InputStream {
  readonly fd?: number;
  readonly isTTY?: boolean;
  on(event: 'data', listener: DataListener): unknown;
  off(event: 'data', listener: DataListener): unknown;
  setRawMode?(enabled: boolean): unknown;
}

export interface Streams {
  stdout?: OutputStream;
  stdin?: InputStream;
  stderr?: OutputStream;
}

/** Leaves out the process's own streams, which the runtime serves itself. */
export function foreignStreams({ stdout, stdin, stderr }: Streams): Streams {
  return {
    stdout: stdout?.fd === 1 ? undefined : stdout,
    stdin: stdin?.fd === 0 ? undefined : stdin,
    stderr: stderr?.fd === 2 ? undefined : stderr,
  };
}

/** Carries input and changes of size to the terminal. Returns a function that stops it. */
export function connect(terminal: Terminal, { stdout, stdin }: Streams): () => void {
  const feed: DataListener = (data) => terminal.feed(data);
  const resize = () =>
    terminal.resizeOutput(stdout?.columns ?? terminal.columns, stdout?.rows ?? terminal.rows);
  const setRawMode = (enabled: boolean) => stdin?.isTTY && stdin.setRawMode?.(enabled);
  setRawMode(true);
  stdin?.on('data', feed);
  stdout?.on?.('resize', resize);
  return () => {
    setRawMode(false);
    stdin?.off('data', feed);
    stdout?.off?.('resize', resize);
  };
}

/** What is typed at the terminal, as a stream of text. */
export function keyboardStream(terminal: Terminal | undefined): InputStream {
  const stops = new Map<DataListener, (() => void) | undefined>();
  return {
    isTTY: terminal?.isInteractive ?? false,
    on(_, listener) {
      const decoder = new TextDecoder();
      const hear = (bytes: Uint8Array) => listener(decoder.decode(bytes, { stream: true }));
      if (!stops.has(listener)) stops.set(listener, terminal?.onData(hear));
    },
    off(_, listener) {
      stops.get(listener)?.();
      stops.delete(listener);
    },
    setRawMode: (enabled) => terminal?.setRawMode(enabled),
  };
}
