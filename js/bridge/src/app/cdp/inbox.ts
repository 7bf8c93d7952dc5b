// The server's messages, which a page also takes while its own script stands still.
import type { ToAgent } from '../../host/debugging-protocol.ts';
import { Debugging } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

const waiting: ToAgent[] = [];
let handle: (message: ToAgent) => void;

export function setHandler(handler: typeof handle): void {
  handle = handler;
}

export function collect(waits: boolean): void {
  for (const text of call(Debugging.receive, waits)) waiting.push(JSON.parse(text) as ToAgent);
}

/** Handles the oldest message that may be handled now, and says whether there was one. */
export function handleNext(allows: (method: string) => boolean = () => true): boolean {
  const at = waiting.findIndex((each) => each.type !== 'command' || allows(each.method));
  if (at >= 0) handle(waiting.splice(at, 1)[0]!);
  return at >= 0;
}

/** Holds the thread until `isDone`. Commands that are not allowed meanwhile keep their order. */
export function serveUntil(isDone: () => boolean, allows?: (method: string) => boolean): void {
  while (!isDone()) if (!handleNext(allows)) collect(true);
}
