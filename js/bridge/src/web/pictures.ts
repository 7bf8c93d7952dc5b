// The engine's pictures and canvases, which script holds by number.
import { Media, type PictureSize } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';

export type Size = PictureSize;
type Loaded = (size: Size | null) => void;

let lastHandle = 0;
let lastTicket = 0;
const owners = new FinalizationRegistry(release);
const waiting = new Map<number, { ticket: number; loaded: Loaded }>();
const decoding = new Map<number, (isSound: boolean) => void>();

/** A handle that lasts as long as its owner. */
export function newHandle(owner: object): number {
  owners.register(owner, ++lastHandle);
  return lastHandle;
}

let announceChange = () => {};

/** Lets drawings that name a handle be sent before it comes to hold something else. */
export function beforeChange(listener: () => void): void {
  announceChange = listener;
}

export function release(handle: number): void {
  announceChange();
  waiting.delete(handle);
  call(Media.release, handle);
}

/** Loads a picture. Answers its size if it is at hand, and otherwise calls `loaded` later. */
export function load(
  handle: number,
  url: string,
  density: number,
  loaded: Loaded,
  isLazy = false,
): Size | null {
  const ticket = ++lastTicket;
  announceChange();
  const size = call(Media.load, handle, url, density, ticket, isLazy);
  if (size) waiting.delete(handle);
  else waiting.set(handle, { ticket, loaded });
  return size;
}

/** Decodes a picture that has loaded, whole or to fit the viewport. Answers whether it is sound. */
export function decode(handle: number, isWhole: boolean): Promise<boolean> | boolean {
  const ticket = ++lastTicket;
  if (!call(Media.decode, handle, isWhole, ticket)) return true;
  return new Promise((resolve) => decoding.set(ticket, resolve));
}

onMessage('decoded', ([ticket, isSound]) => {
  decoding.get(ticket)?.(isSound);
  decoding.delete(ticket);
});

onMessage('image', (message) => {
  const waiter = waiting.get(message.handle);
  if (waiter?.ticket !== message.ticket) return;
  waiting.delete(message.handle);
  waiter.loaded(message.size);
});
