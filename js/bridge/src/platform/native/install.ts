// The globals that reach the desktop. What is behind them loads on first use.
import { exit } from '../../app/lifecycle.ts';
import { exposeLazily } from '../../dom/lazy-parts.ts';
import { defineGlobal, lazyGlobal } from '../../dom/webidl.ts';
import { fire, fromEventLoop } from '../../events/dispatch.ts';
import { windowTarget } from '../../events/event-target.ts';
import { settings } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import { call, onMessage } from '../../host/services.ts';
import type { FileDrag } from '../../input/file-drop.ts';
import { queueTask } from '../../loop/tasks.ts';

const apiPart = lazily(() => import('./api.ts'));
const notificationPart = lazily(() => import('./notification.ts'));
const fileDropPart = lazily(() => import('../../input/file-drop.ts'));

/** Notes a call for the harness's `native_calls`. */
export function record(name: string, ...args: unknown[]): void {
  call('desktop', 'record', { name, args });
}

export function close(): void {
  record('close');
  if (!settings.headless || settings.terminal === 'tty') queueTask(() => exit(0));
}

export function installDesktop(): void {
  lazyGlobal('__rvst', () => apiPart().api);
  defineGlobal('close', close);
  defineGlobal('alert', (text: unknown = '') => void apiPart().askAndWait('alert', `${text}`));
  defineGlobal('confirm', (text: unknown = '') => apiPart().askAndWait('confirm', `${text}`));
  exposeLazily(notificationPart, 'Notification');
  onMessage('windowState', () => fromEventLoop(() => fire(windowTarget, 'windowstatechange')));
  onMessage<FileDrag>('files', (drag) => fromEventLoop(() => fileDropPart().dragFiles(drag)));
}
