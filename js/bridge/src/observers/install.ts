// Makes the observers global, and gives them their turns in each frame.
import { expose } from '../dom/webidl.ts';
import { fromEventLoop } from '../events/dispatch.ts';
import { onFrame } from '../loop/frames.ts';
import {
  IntersectionObserver,
  IntersectionObserverEntry,
  updateIntersections,
} from './intersection-observer.ts';
import { MutationObserver, MutationRecord } from './mutation-observer.ts';
import {
  deliverResizes,
  ResizeObserver,
  ResizeObserverEntry,
  ResizeObserverSize,
} from './resize-observer.ts';

export function installObservers(): void {
  expose({ MutationObserver, MutationRecord, IntersectionObserver, IntersectionObserverEntry });
  expose({ ResizeObserver, ResizeObserverEntry, ResizeObserverSize });
  onFrame('resizeObservers', () => fromEventLoop(deliverResizes));
  onFrame('intersectionObservers', updateIntersections);
}
