// Lets every realm talk to Vite, though only the main thread has the pipe.
import { BroadcastChannel, isMainThread } from 'node:worker_threads';
import type { HotPayload } from 'vite';

export interface Line {
  send(payload: HotPayload): void;
  /** Returns a function that stops it. */
  listen(listener: (payload: HotPayload) => void): () => void;
}

const channel = (direction: string) => new BroadcastChannel(`rvst:${direction}`).unref();
const payloadOf = (event: unknown) => (event as { data: HotPayload }).data;

export function connectToVite(): Line {
  const [up, down] = [channel('to-vite'), channel('from-vite')];
  if (!isMainThread) {
    return {
      send: (payload) => up.postMessage(payload),
      listen(listener) {
        down.onmessage = (event) => listener(payloadOf(event));
        return () => down.close();
      },
    };
  }
  const send = (payload: HotPayload) => void process.send!(payload);
  up.onmessage = (event) => send(payloadOf(event));
  process.on('message', (payload) => down.postMessage(payload));
  return {
    send,
    listen(listener) {
      process.on('message', listener);
      return () => process.off('message', listener);
    },
  };
}
