// The globals that reach the desktop. What is behind them loads on first use.
import { exit } from '../lifecycle.ts';
import { defineGlobal, lazyGlobal } from '../../base/webidl.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { settings } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import { onMessage } from '../../host/services.ts';
import type { FileDrag } from '../../html/input/file-drop.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { exposeLazily } from '../../base/globals.ts';
import { record } from '../../html/window/native-calls.ts';

const apiPart = lazily(() => import('./api.ts'));
const notificationPart = lazily(() => import('./notification.ts'));
const fileDropPart = lazily(() => import('../../html/input/file-drop.ts'));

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
