// Lets this realm's observers watch the nodes of another, through twins there.
import { foreignNodes, type Observer } from '../../../dom/hooks.ts';
import type { Link } from './link.ts';
import { linkOf } from './nodes.ts';

interface Twin {
  observe(target: unknown, options: unknown): void;
  unobserve(target: unknown): void;
  disconnect(): void;
}

const twins = new WeakMap<Observer, Map<Link, Twin>>();

function makeTwin(observer: Observer, link: Link): Twin {
  const name = Object.prototype.toString.call(observer).slice('[object '.length, -1);
  const Class = Reflect.get(link.window, name) as new (...args: unknown[]) => Twin;
  const forward = (records: Iterable<unknown>) =>
    observer.$_callback([...records] as never, observer as never);
  const { rootMargin, thresholds: threshold } = observer as Partial<Record<string, unknown>> &
    Observer;
  return new Class(forward, { rootMargin, threshold });
}

foreignNodes.windowOf = (value) => linkOf(value)?.window as never;

foreignNodes.observe = (observer, value, options) => {
  const link = linkOf(value);
  if (!link) return false;
  const own = twins.get(observer) ?? new Map<Link, Twin>();
  twins.set(observer, own);
  if (!own.has(link)) own.set(link, makeTwin(observer, link));
  own.get(link)!.observe(value, options);
  return true;
};

foreignNodes.unobserve = (observer, value) => {
  for (const [link, twin] of twins.get(observer) ?? []) {
    if (value === undefined) twin.disconnect();
    else if (!link.hasEnded && linkOf(value) === link) twin.unobserve(value);
  }
  if (value === undefined) twins.delete(observer);
};
