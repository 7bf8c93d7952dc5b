// `Notification`, shown by the desktop. An installed app needs no permission.
import { platform } from '../../base/platform.ts';
import { fire, fireLater, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { Desktop } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { record } from '../../html/window/native-calls.ts';

interface Options {
  body?: string;
  tag?: string;
  data?: unknown;
  silent?: boolean | null;
  requireInteraction?: boolean;
}

/** Some desktops never say that a notification has gone, so the oldest are forgotten. */
const MAX_FOLLOWED = 256;

const showing = new Map<number, Notification>();
let lastId = 0;

export class Notification extends EventTarget {
  static readonly permission = 'granted';
  readonly title: string;
  readonly body: string;
  readonly tag: string;
  readonly data: unknown;
  readonly silent: boolean | null;
  readonly requireInteraction: boolean;
  readonly #id = ++lastId;

  static async requestPermission(callback?: (permission: string) => void): Promise<string> {
    await Promise.resolve();
    callback?.(Notification.permission);
    return Notification.permission;
  }

  constructor(title: string, options?: Options) {
    super();
    if (title === undefined) throw new TypeError('A notification needs a title.');
    const body = (this.body = `${options?.body ?? ''}`);
    const tag = (this.tag = `${options?.tag ?? ''}`);
    const requireInteraction = (this.requireInteraction = !!options?.requireInteraction);
    this.title = `${title}`;
    this.data = platform.structuredClone(options?.data ?? null);
    this.silent = options?.silent ?? null;
    const replaces = [...showing].find(([, other]) => tag && other.tag === tag)?.[0];
    if (replaces) showing.delete(replaces);
    if (showing.size === MAX_FOLLOWED) showing.delete(showing.keys().next().value!);
    showing.set(this.#id, this);
    record('notification', this.title, { body, tag });
    const notice = { title: this.title, body, silent: !!this.silent, requireInteraction };
    call(Desktop.notify, { id: this.#id, ...notice, replaces: replaces ?? null });
  }

  close(): void {
    if (!showing.delete(this.#id)) return;
    call(Desktop.closeNotification, this.#id);
    fireLater(this, 'close');
  }
}

defineHandlers(Notification.prototype, 'show click close error');

onMessage('notification', ([id, event]) => {
  const { type } = event;
  const notification = showing.get(id);
  if (!notification) return;
  if (type === 'close' || type === 'error') showing.delete(id);
  if (type === 'error')
    platform.console.warn(`Cannot show the notification "${notification.title}": ${event.cause}`);
  fromEventLoop(() => fire(notification, type, { cancelable: type === 'click' }));
});
