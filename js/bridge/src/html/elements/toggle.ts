// The events of what opens and closes: `details`, dialogs and popovers.
import type { Element } from '../../dom/element.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { toggleEvent } from '../page-events.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';

const stateName = (open: boolean) => (open ? 'open' : 'closed');
const waiting = new Map<Element, { task: Task; oldState: string }>();

/** Returns false if the page prevents the opening. */
export function beforeToggle(
  element: Element,
  opens: boolean,
  source: Element | null = null,
): boolean {
  const init = {
    oldState: stateName(!opens),
    newState: stateName(opens),
    cancelable: opens,
    source,
  };
  return fire(element, new (toggleEvent())('beforetoggle', init));
}

/** Fires `toggle` soon, once for any number of changes. */
export function queueToggle(element: Element, opens: boolean, source: Element | null = null): void {
  const earlier = waiting.get(element);
  if (earlier) cancelTask(earlier.task);
  const oldState = earlier?.oldState ?? stateName(!opens);
  const task = queueTask(() => {
    waiting.delete(element);
    const event = new (toggleEvent())('toggle', { oldState, newState: stateName(opens), source });
    fromEventLoop(() => fire(element, event));
  });
  waiting.set(element, { task, oldState });
}
