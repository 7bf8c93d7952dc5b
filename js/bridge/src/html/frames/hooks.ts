// How the rest of HTML reaches frames, whose code loads only on a page that has one or is one.
import type { RawInput, RawKey } from '../../host/protocol/index.ts';
import { settings } from '../../host/host.ts';
import { onMessage } from '../../host/services.ts';
import { once } from '../../base/webidl.ts';
import type { Address } from '../../web/address.ts';
import { remotePart } from '../lazy-parts.ts';
import type { Link } from './remote/link.ts';

export const frameHooks: {
  // On a page that has frames.
  count?(): number;
  /** The window of the frame with this name or index. */
  windowNamed?(name: string): object | undefined;
  /** Loads an address into the frame of this name, and returns its window. */
  navigateNamed?(url: Address, name: string): object | undefined;
  /** The link to the page that a frame's window shows, or has just left. */
  linkToFrame?(realm: number, window: number): Link | undefined;
  /** Returns whether a frame has taken the input. */
  input?(raw: RawInput): boolean;

  // On a page that is in a frame.
  /** Returns whether the parent is to follow this address, in place of the page. */
  leave?(url: Address, target: string): boolean;
  linkToParent?(realm: number): Link | undefined;
  /** `isAutomatic` is for `autofocus`, which takes the focus from nothing else. */
  focusedByScript?(isAutomatic: boolean): void;
  tabOut?(forward: boolean): void;
  unusedKey?(raw: RawKey): void;
  unusedWheel?(deltaX: number, deltaY: number): void;
} = {};

/** Whether a sandbox, if there is one, has the keyword `allow-…`. */
export function allows(what: string, sandbox = settings.frame?.rights.sandbox): boolean {
  return sandbox?.includes(`allow-${what}`) ?? true;
}

/** Has the calls of this page's frames and of its parent served. */
export const hearCalls = once(() => {
  onMessage('reached', () => remotePart().serveCalls());
  return true;
});
