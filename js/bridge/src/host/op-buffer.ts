// Collects ops until the next frame or call.
import { requestFrame } from '../loop/frames.ts';
import { host } from './host.ts';

const INITIAL_WORDS = 1 << 14;

export const buffer = { words: new Uint32Array(INITIAL_WORDS), length: 0, text: '' };

/** Makes room for an op and returns where it starts. */
export function reserve(count: number): number {
  const at = buffer.length;
  if (at === 0) requestFrame();
  if ((buffer.length = at + count) > buffer.words.length) {
    const grown = new Uint32Array(buffer.length * 2);
    grown.set(buffer.words);
    buffer.words = grown;
  }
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
  const { words, length, text } = buffer;
  if (length === 0) return;
  flushCount++;
  buffer.length = 0;
  buffer.text = '';
  if (words.length > INITIAL_WORDS) buffer.words = new Uint32Array(INITIAL_WORDS);
  host.apply(words, length, text);
}
