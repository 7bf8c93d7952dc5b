// Ids and frames as properties of `window`.
// https://html.spec.whatwg.org/multipage/nav-history-apis.html#named-access-on-the-window-object
//
// Each name is an accessor. With a proxy among the global object's prototypes, QuickJS would read
// any undeclared variable as undefined.
import { EventTarget } from '../../base/events/event-target.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import { collection } from '../../dom/collections.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { onAttribute } from '../../dom/hooks.ts';
import { elementById } from '../../dom/ids.ts';
import { onIdConnected } from '../../dom/mirror.ts';
import { findAll } from '../../dom/tree.ts';
import { frameHooks } from '../frames/hooks.ts';
import { hasNamedElement, installNamedElements, isNamedForWindow } from './named-elements.ts';

const FEWEST_TO_SWEEP = 1024;

/** What stands between `Window.prototype` and `EventTarget.prototype`. */
export const windowProperties = Object.create(EventTarget.prototype, {
  [Symbol.toStringTag]: { value: 'WindowProperties', configurable: true },
}) as object;

/** The names that are defined again when they are next met, and so may be swept. */
const passing = new Set<string>();
let sweepAt = FEWEST_TO_SWEEP;

const isTaken = (name: string) => hasNamedElement(name) || !!elementById(document, name);

function lookUp(name: string): unknown {
  const frame = frameHooks.windowNamed?.(name);
  if (frame || !isTaken(name)) return frame;
  const hasName = (each: Element) =>
    getAttribute(each, 'id') === name || isNamedForWindow(each, name);
  const found = collection(() => findAll(document, hasName), true);
  return found.length > 1 ? found : found[0];
}

function sweep(): void {
  for (const name of passing) {
    if (isTaken(name)) continue;
    passing.delete(name);
    Reflect.deleteProperty(windowProperties, name);
  }
  sweepAt = Math.max(FEWEST_TO_SWEEP, passing.size * 2);
}

/** A name that `lasts` is never swept, since what has it can come back unannounced. */
export function exposeName(name: string, lasts: boolean): void {
  if (lasts) passing.delete(name);
  if (!name || name in windowProperties) return;
  Object.defineProperty(windowProperties, name, {
    configurable: true,
    get: () => lookUp(name),
    set(value: unknown) {
      const own = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(globalThis, name, own);
    },
  });
  if (!lasts && passing.add(name).size === sweepAt) queueTask(sweep);
}

export function installNamedProperties(): void {
  onIdConnected(exposeName);
  installNamedElements((name) => exposeName(name, false));
  onAttribute('id', (element, id) => id && element.$_id > 0 && exposeName(id, false));
}
