// Makes the observers global, and gives them their turns in each frame.
import { exposeLazily, observersPart } from '../dom/lazy-parts.ts';
import { fromEventLoop } from '../events/dispatch.ts';
import { onFrame } from '../loop/frames.ts';

export function installObservers(): void {
  exposeLazily(
    observersPart,
    'MutationObserver MutationRecord IntersectionObserver IntersectionObserverEntry',
  );
  exposeLazily(observersPart, 'ResizeObserver ResizeObserverEntry ResizeObserverSize');
  onFrame('resizeObservers', () => fromEventLoop(() => observersPart.loaded?.deliverResizes()));
  onFrame('intersectionObservers', () => observersPart.loaded?.updateIntersections());
}
