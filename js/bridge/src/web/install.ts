// The web APIs that have nothing to do with the document.
import { defineGlobal } from '../base/webidl.ts';
import { lazily } from '../host/parts.ts';
import { installAbort } from './abort.ts';
import { installBlobs } from './blob.ts';
import { drawingPart, matrixPart } from './canvas/parts.ts';
import { installConsole } from './console.ts';
import { installCrypto } from './crypto.ts';
import { installDeterminism } from './determinism.ts';
import { installEncoding } from './encoding.ts';
import { installIntl } from './intl/index.ts';
import { installLanguage } from './language.ts';
import { installPerformance } from './performance/index.ts';
import { installStreams } from './streams.ts';
import { installLocalTime } from './time/index.ts';
import { installUrl } from './url.ts';
import { installWebAssembly } from './wasm/install.ts';
import { exposeLazily } from '../base/globals.ts';

const fetchPart = lazily(() => import('./fetch/fetch.ts'));
const socketPart = lazily(() => import('./web-socket.ts'));
const eventSourcePart = lazily(() => import('./fetch/event-source.ts'));
const xhrPart = lazily(() => import('./fetch/xhr.ts'));
const imageDataPart = lazily(() => import('./image-data.ts'));
const messagingPart = lazily(() => import('./messaging/index.ts'));
const compressionPart = lazily(() => import('./compression.ts'));
const indexedDbPart = lazily(() => import('./indexed-db/index.ts'));

const INDEXED_DB =
  'indexedDB DOMStringList IDBCursor IDBCursorWithValue IDBDatabase IDBFactory IDBIndex ' +
  'IDBKeyRange IDBObjectStore IDBOpenDBRequest IDBRecord IDBRequest IDBTransaction ' +
  'IDBVersionChangeEvent';

export function installPlatform(): void {
  installLanguage();
  installLocalTime();
  installDeterminism();
  installConsole();
  installPerformance();
  installEncoding();
  installUrl();
  installAbort();
  installStreams();
  installBlobs();
  installCrypto();
  installWebAssembly();
  exposeLazily(messagingPart, 'MessageEvent MessagePort MessageChannel BroadcastChannel Worker');
  exposeLazily(compressionPart, 'CompressionStream DecompressionStream');
  exposeLazily(imageDataPart, 'ImageData');
  exposeLazily(drawingPart, 'OffscreenCanvas OffscreenCanvasRenderingContext2D Path2D TextMetrics');
  exposeLazily(drawingPart, 'CanvasGradient CanvasPattern ImageBitmap ImageBitmapRenderingContext');
  exposeLazily(matrixPart, 'DOMMatrix DOMMatrixReadOnly DOMPoint DOMPointReadOnly');
  defineGlobal('createImageBitmap', (source: unknown, ...rest: unknown[]) =>
    drawingPart().createImageBitmap(source, ...rest),
  );
  exposeLazily(fetchPart, 'Headers Request Response');
  exposeLazily(socketPart, 'WebSocket CloseEvent');
  exposeLazily(eventSourcePart, 'EventSource');
  exposeLazily(xhrPart, 'XMLHttpRequest XMLHttpRequestUpload XMLHttpRequestEventTarget');
  exposeLazily(() => indexedDbPart().globals, INDEXED_DB);
  defineGlobal('fetch', (input: unknown, init?: object) => fetchPart().fetch(input, init));
  defineGlobal('structuredClone', (value: unknown, options?: object) =>
    messagingPart().structuredClone(value, options),
  );
  installIntl();
}
