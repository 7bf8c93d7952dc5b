// Makes the observers global, and gives them their turns in each frame.
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { exposeLazily } from '../../base/globals.ts';
import { lazily } from '../../host/parts.ts';

const observersPart = lazily(() => import('./observers.ts'));

export function installObservers(): void {
  exposeLazily(
    observersPart,
    'MutationObserver MutationRecord IntersectionObserver IntersectionObserverEntry',
  );
  exposeLazily(observersPart, 'ResizeObserver ResizeObserverEntry ResizeObserverSize');
  onFrame('resizeObservers', () => fromEventLoop(() => observersPart.loaded?.deliverResizes()));
  onFrame('intersectionObservers', () => observersPart.loaded?.updateIntersections());
}
