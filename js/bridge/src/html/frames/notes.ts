// What a frame and its parent say to each other.
import type { RawInput, RawKey, Viewport } from '../../host/protocol/index.ts';
import type { Attributes } from '../../dom/kinds.ts';

/** One node of a document, after its parent and its earlier siblings. The document's key is 0. */
export type NodeRecord = { key: number; parent: number } & (
  | { text: string }
  | { shadow: 'open' | 'closed' }
  | { namespace: string | null; name: string; attributes: Attributes }
);

export type ToFrame =
  | { type: 'viewport'; viewport: Viewport }
  | { type: 'input'; raw: RawInput }
  | { type: 'tabIn'; forward: boolean }
  | { type: 'nodes'; nodes: NodeRecord[] }
  | { type: 'focus'; key: number | null; preventScroll: boolean }
  /** The anchor and the focus, or neither. */
  | { type: 'select'; ends: [key: number, offset: number][] }
  | { type: 'scroll'; method: number; key: number; args: unknown[] }
  | { type: 'matchMedia'; queries: string[] }
  /** Calls a method of the engine's for a node. The parent waits for the answer. */
  | { type: 'measure'; method: number; key: number; args: unknown[] };

export type ToParent =
  /** A new page has begun in the frame. */
  | { type: 'began'; url: string; realm: number }
  | { type: 'loaded' }
  | { type: 'follow'; url: string; target: string }
  | { type: 'focus'; isAutomatic: boolean }
  | { type: 'tabOut'; forward: boolean }
  | { type: 'unusedKey'; raw: RawKey }
  | { type: 'unusedWheel'; deltaX: number; deltaY: number };
