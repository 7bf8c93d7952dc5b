// Where the bridge asks a debugger, which fills these only if the page can be debugged.
import type { Choice, RawInput, SocketEvent } from '../host/protocol/index.ts';

/** Higher layers add the hooks whose types are theirs. */
export interface DebugHooks {
  /** What a client has given in place of the app's page. */
  markup?: string;
  /** The console is about to print these values, as this text. */
  print?(values: unknown[], text: string): void;
  /** Returns whether the input is kept from the page. */
  input?(raw: RawInput): boolean;
  /** Answers a dialog in the user's place, or returns nothing. */
  dialog?(
    type: 'alert' | 'confirm' | 'prompt' | 'beforeunload',
    message: string,
    suggestion?: string,
  ): Choice | undefined;
  /** Takes a download in the user's place, or returns nothing. */
  download?(url: string, name: string, content: Promise<Uint8Array>): Promise<void> | undefined;
  socketCreated?(id: number, url: string): void;
  socketEvent?(id: number, event: SocketEvent): void;
  socketMessage?(id: number, data: string | Uint8Array, isSent: boolean): void;
  /** Whether a client is attached, for whom a page stays open though it could not start. */
  hasClient?(): boolean;
  /** `document.open()` is called on the page. Returns whether that is allowed. */
  pageOpening?(): boolean;
  /** `document.close()` has ended what that began. */
  pageWritten?(): void;
  /** The page has taken its window's real viewport. */
  windowOpened?(): void;
  /** The address has changed, and the page stays. */
  urlChanged?(): void;
  /** Script or the user has asked for another page. */
  navigationRequested?(url: string): void;
  /** The page is about to give its window up. */
  leaving?(isClosing: boolean): void;
}

export const debugHooks: DebugHooks = {};
