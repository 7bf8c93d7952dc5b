// The globals that reach the desktop. What is behind them loads on first use.
import { defineGlobal, lazyGlobal } from '../../base/webidl.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { settings } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import { Delegate, Page } from '../../host/protocol/index.ts';
import { onMessage, call } from '../../host/services.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { exposeLazily } from '../../base/globals.ts';
import { record } from '../../html/window/native-calls.ts';
import { closeWindow } from '../../html/window/unload.ts';
import { dialogsPart } from '../../html/lazy-parts.ts';
import { Event } from '../../base/events/event.ts';

const apiPart = lazily(() => import('./api.ts'));
const notificationPart = lazily(() => import('./notification.ts'));
const rolesPart = lazily(() => import('./roles.ts'));
const outsideDragPart = lazily(() => import('../../html/input/outside-drag.ts'));

export function close(): void {
  if (settings.isManaged) return void call(Delegate.close);
  record('close');
  // A headless app keeps its last window, so that a test can see that the call was made.
  const stays = settings.headless && settings.terminal !== 'tty' && call(Page.isAlone);
  if (!stays) queueTask(() => call(Page.hideInTray) || closeWindow());
}

export function installDesktop(): void {
  lazyGlobal('__rvst', () => (settings.isManaged ? Object.freeze({}) : apiPart().api));
  defineGlobal('close', close);
  for (const name of ['alert', 'confirm', 'prompt'] as const) {
    defineGlobal(name, (...args: [unknown]) => dialogsPart()[name](...args));
  }
  if (!settings.isManaged) exposeLazily(notificationPart, 'Notification');
  onMessage('windowState', () => fromEventLoop(() => fire(windowTarget, 'windowstatechange')));
  onMessage('menuRole', (role) => fromEventLoop(() => rolesPart().perform(role)));
  onMessage('opened', (opened) => {
    fromEventLoop(() => fire(windowTarget, Object.assign(new Event('open'), opened)));
  });
  onMessage('dragged', (drag) => fromEventLoop(() => outsideDragPart().dragFromOutside(drag)));
}
