// Reports the page's WebSockets to the Network domain.
import { debugHooks } from '../../base/debug-hooks.ts';
import { toBase64 } from '../../web/encoding.ts';
import { nextRequestId } from './network.ts';
import { broadcast, sessionsWith, timestamp } from './session.ts';

const [TEXT, BINARY] = [1, 2];

/** The sockets that were opened while a client was listening. */
const requestIds = new Map<number, string>();

function reportMessage(id: number, data: string | Uint8Array, isSent: boolean): void {
  const requestId = requestIds.get(id);
  if (!requestId) return;
  const isText = typeof data === 'string';
  const response = {
    opcode: isText ? TEXT : BINARY,
    mask: isSent,
    payloadData: isText ? data : toBase64(data),
  };
  const event = { requestId, timestamp: timestamp(), response };
  broadcast(isSent ? 'Network.webSocketFrameSent' : 'Network.webSocketFrameReceived', event);
}

export function installSockets(): void {
  debugHooks.socketMessage = reportMessage;
  debugHooks.socketCreated = (id, url) => {
    if (sessionsWith('Network').length === 0) return;
    const requestId = nextRequestId();
    requestIds.set(id, requestId);
    broadcast('Network.webSocketCreated', { requestId, url });
    // The handshake is made in Rust, which does not tell its headers.
    const start = {
      requestId,
      timestamp: timestamp(),
      wallTime: timestamp(),
      request: { headers: {} },
    };
    broadcast('Network.webSocketWillSendHandshakeRequest', start);
  };
  debugHooks.socketEvent = (id, event) => {
    const requestId = requestIds.get(id);
    if (!requestId) return;
    const about = { requestId, timestamp: timestamp() };
    if (event.type === 'opened') {
      const response = { status: 101, statusText: 'Switching Protocols', headers: {} };
      broadcast('Network.webSocketHandshakeResponseReceived', { ...about, response });
    }
    if (event.type === 'text') reportMessage(id, event.data, false);
    if (event.type === 'error')
      broadcast('Network.webSocketFrameError', { ...about, errorMessage: event.data });
    if (event.type !== 'error' && event.type !== 'closed') return;
    requestIds.delete(id);
    broadcast('Network.webSocketClosed', about);
  };
}
