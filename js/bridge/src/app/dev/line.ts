// A realm's line to `rvst dev`.
import type { Questions } from '../../host/dev-protocol.ts';
import { DevServer } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import type { Payload } from './vite.ts';

export const send = (payload: Payload): void => void call(DevServer.send, JSON.stringify(payload));

export const emit = (event: string, data?: unknown) => send({ type: 'custom', event, data });

export function listen(listener: (payload: Payload) => void): void {
  onMessage('devServer', (text) => listener(JSON.parse(text) as Payload));
}

/** Waits for the answer. */
export function ask<Name extends keyof Questions>(
  name: Name,
  fields: Parameters<Questions[Name]>[0],
): ReturnType<Questions[Name]> {
  return JSON.parse(call(DevServer.ask, JSON.stringify({ ask: name, ...fields })));
}
