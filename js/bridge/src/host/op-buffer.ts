// Collects ops until the next frame or call.
import { host } from './host.ts';

const INITIAL_WORDS = 1 << 14;

export const buffer = { words: new Uint32Array(INITIAL_WORDS), text: '' };

/** How many words are written. */
let length = 0;
/** How many fit, or none while the buffer is empty, so that the first op takes the slow way. */
let room = 0;

let announce = () => {};

/** Hears when the buffer stops being empty, which calls for a frame. */
export function onFirstOp(listener: () => void): void {
  announce = listener;
}

function makeRoom(end: number): void {
  if (length === 0) announce();
  if (end > buffer.words.length) {
    const grown = new Uint32Array(end * 2);
    grown.set(buffer.words);
    buffer.words = grown;
  }
  room = buffer.words.length;
}

/** Makes room for an op and returns where it starts. */
export function reserve(count: number): number {
  const at = length;
  if (at + count > room) makeRoom(at + count);
  // Last, so that a stack overflow in the call above leaves no half-written op.
  length = at + count;
  return at;
}

const flushHooks: (() => void)[] = [];

/** Lets a part that batches its changes write its ops just before each flush. */
export function beforeFlush(hook: () => void): void {
  flushHooks.push(hook);
}

/** Grows with each flush that sends something. */
export let flushCount = 0;

/** Sends the collected ops to the engine. */
export function flush(): void {
  for (let index = 0; index < flushHooks.length; index++) flushHooks[index]!();
  sendOps();
}

/** Sends only what is written already, which is the whole tree. A flush hook may call this. */
export function sendOps(): void {
  const { words, text } = buffer;
  if (length === 0) return;
  flushCount++;
  let isSent = true;
  try {
    host.apply(words, length, text);
  } catch (error) {
    // With the stack used up the call never began, and the ops wait for the next.
    isSent = (error as Error).name !== 'RangeError';
    throw error;
  } finally {
    if (isSent) {
      length = room = 0;
      buffer.text = '';
    }
  }
  if (words.length > INITIAL_WORDS) buffer.words = new Uint32Array(INITIAL_WORDS);
}
