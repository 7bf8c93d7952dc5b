// Requests for the locks that an app's realms share. IndexedDB's transactions queue for them too.
import { type LockMode, type LockPatience, Locks } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';

export interface Requester {
  granted(): void;
  stolen?(): void;
}

const requesters = new Map<number, Requester>();

/**
 * Asks for a lock on all of these names, which may be granted before this returns. Gives the
 * function that releases the lock or withdraws the request, unless an impatient one has failed.
 */
export function enqueue(
  names: string[],
  mode: LockMode,
  patience: LockPatience,
  requester: Requester,
): (() => void) | undefined {
  const ticket = call(Locks.request, names, mode, patience);
  if (!ticket) return undefined;
  const [id, isGranted] = ticket;
  requesters.set(id, requester);
  if (isGranted) requester.granted();
  return () => {
    if (requesters.delete(id)) call(Locks.release, id);
  };
}

export function requestLock(names: string[], mode: LockMode, granted: () => void): () => void {
  return enqueue(names, mode, 'wait', { granted })!;
}

onMessage('lockGranted', (id) => requesters.get(id)?.granted());
onMessage('lockStolen', (id) => requesters.get(id)?.stolen?.());
