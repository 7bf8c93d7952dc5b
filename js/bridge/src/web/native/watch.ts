// `fs.watch`.
import type { FileChange } from '../../../../vite-plugin/native.js';
import { listening } from '../../base/loop/work.ts';
import { Watching } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { callable } from './arguments.ts';

type Listener = (change: FileChange) => void;

const listeners = new Map<number, Listener>();
let lastWatch = 0;

export function watch(path: string, listener: Listener, recursive: boolean): () => void {
  const id = ++lastWatch;
  callable(listener, 'A listener');
  call(Watching.start, id, path, recursive);
  listeners.set(id, listener);
  const stopListening = listening.begin();
  return () => {
    if (listeners.delete(id)) call(Watching.stop, id);
    stopListening();
  };
}

onMessage('filesChanged', ([id, change]) => listeners.get(id)?.(change));
