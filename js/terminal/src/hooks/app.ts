// What a component can know of the app around it: its end, its streams and its user.
import { getContext } from 'svelte';
import { closeWindow, currentTerminal } from '../host.ts';
import { type InputStream, keyboardStream, type OutputStream, type Streams } from '../streams.ts';

export interface AppContext {
  streams: Streams;
  isScreenReaderEnabled: boolean;
  exit(error?: Error): void;
}

export const APP: unique symbol = Symbol('app');

/** For an app that was mounted without `run` or `render`. */
let plain: AppContext | undefined;

function useContext(): AppContext {
  return (
    getContext<AppContext | undefined>(APP) ??
    (plain ??= {
      streams: {},
      isScreenReaderEnabled: currentTerminal()?.wantsScreenReader ?? false,
      exit: (error) => (error instanceof Error ? reportError(error) : closeWindow()),
    })
  );
}

/** `exit` ends the app, and with an error makes that a failure. */
export function useApp(): { exit(error?: Error): void } {
  return { exit: useContext().exit };
}

export function useIsScreenReaderEnabled(): boolean {
  return useContext().isScreenReaderEnabled;
}

export function useStdin(): {
  stdin: InputStream;
  isRawModeSupported: boolean;
  setRawMode(enabled: boolean): void;
} {
  const stdin = useContext().streams.stdin ?? keyboardStream(currentTerminal());
  const setRawMode = (enabled: boolean) => void stdin.setRawMode?.(enabled);
  return { stdin, isRawModeSupported: !!stdin.isTTY, setRawMode };
}

/** The terminal as a stream, whose `write` prints text clear of the app. */
function outputStream(write: (text: string) => void): OutputStream {
  return {
    write,
    get columns() {
      return currentTerminal()?.columns;
    },
    get rows() {
      return currentTerminal()?.rows;
    },
    on: (event, listener) => addEventListener(event, listener),
    off: (event, listener) => removeEventListener(event, listener),
  };
}

export function useStdout(): { stdout: OutputStream; write(text: string): void } {
  const terminal = currentTerminal();
  const write = (text: string) => (terminal ? terminal.write(text) : console.log('%s', text));
  return { stdout: useContext().streams.stdout ?? outputStream(write), write };
}

export function useStderr(): { stderr: OutputStream; write(text: string): void } {
  const [terminal, given] = [currentTerminal(), useContext().streams.stderr];
  const write = (text: string) => {
    if (!terminal) console.error('%s', text);
    else if (given) given.write(terminal.printable(text));
    else terminal.writeError(text);
  };
  return { stderr: given ?? outputStream(write), write };
}
