// The engine's pictures and canvases, which script holds by number.
import type { Element } from '../../dom/element.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { Media, type PictureSize } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { requestFrame } from '../../base/loop/frames.ts';

export type Size = PictureSize;
type Loaded = (size: Size | null) => void;

let lastHandle = 0;
let lastTicket = 0;
const owners = new FinalizationRegistry(release);
const attaching = new Map<Element, number>();
const waiting = new Map<number, { ticket: number; loaded: Loaded }>();
const decoding = new Map<number, (isSound: boolean) => void>();

/** A handle that lasts as long as its owner. */
export function newHandle(owner: object): number {
  owners.register(owner, ++lastHandle);
  return lastHandle;
}

export function release(handle: number): void {
  waiting.delete(handle);
  call(Media.release, handle);
}

/** Has an element that is in the page show what the handle holds now. */
export function attach(element: Element, handle: number): void {
  if (element.$_id <= 0) return;
  attaching.set(element, handle);
  requestFrame();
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

beforeFlush(() => {
  if (attaching.size === 0) return;
  for (const [element, handle] of attaching) {
    if (element.$_id > 0) call(Media.attach, element.$_id, handle);
  }
  attaching.clear();
});

onMessage('image', (message) => {
  const waiter = waiting.get(message.handle);
  if (waiter?.ticket !== message.ticket) return;
  waiting.delete(message.handle);
  waiter.loaded(message.size);
});
