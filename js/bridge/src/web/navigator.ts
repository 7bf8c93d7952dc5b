// `navigator`: what the app runs on, and the clipboard.
import { lazyGlobal, named } from '../base/webidl.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { isInputPending } from '../base/loop/idle-callbacks.ts';
import { settings } from '../host/host.ts';
import { Clipboard as ClipboardService, Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { lazily } from '../host/parts.ts';
import { exposeLazily, readGlobal } from '../base/globals.ts';
import { resolveAddress } from './url.ts';

const clipboardPart = lazily(() => import('./clipboard.ts'));
const locksPart = lazily(() => import('./locks/index.ts'));

const SYSTEMS = {
  linux: { platform: 'Linux x86_64', description: 'X11; Linux' },
  macos: { platform: 'MacIntel', description: 'Macintosh; Mac OS X' },
  windows: { platform: 'Win32', description: 'Windows NT 10.0' },
};

class Clipboard extends EventTarget {
  async readText(): Promise<string> {
    return call(ClipboardService.readText, 'clipboard');
  }

  async writeText(text: string): Promise<void> {
    call(ClipboardService.write, 'clipboard', [['text/plain', `${text}`]], undefined);
  }

  async read(): Promise<object[]> {
    return clipboardPart().read();
  }

  write(items: Iterable<unknown>): Promise<void> {
    return clipboardPart().write(items);
  }
}

class Scheduling {
  isInputPending(options?: { includeContinuous?: boolean } | null): boolean {
    return isInputPending(!!options?.includeContinuous);
  }
}

class WorkerNavigator {
  readonly appName = 'Netscape';
  readonly vendor = '';
  readonly platform = SYSTEMS[settings.platform].platform;
  readonly userAgent = `Mozilla/5.0 (${SYSTEMS[settings.platform].description}) RVST`;
  readonly appVersion = this.userAgent.slice('Mozilla/'.length);
  readonly language = settings.locale;
  readonly languages = Object.freeze([settings.locale]);
  readonly onLine = settings.engine !== 'sandbox';

  get locks(): object {
    return locksPart().locks;
  }

  get hardwareConcurrency(): number {
    return call(Runtime.cores);
  }
}

class Navigator extends WorkerNavigator {
  readonly cookieEnabled = false;
  readonly maxTouchPoints = 0;
  readonly clipboard = new (named('Clipboard', Clipboard))();
  readonly scheduling = new (named('Scheduling', Scheduling))();

  /** https://w3c.github.io/beacon/#sendbeacon-method */
  sendBeacon(address: unknown, body: unknown = null): boolean {
    const url = resolveAddress(address);
    if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError(`Cannot send to ${address}.`);
    const send = readGlobal<(url: string, init: object) => Promise<unknown>>('fetch');
    send(url.href, { method: 'POST', body, keepalive: true }).catch(() => {});
    return this.onLine;
  }
}

export function installNavigator(name: 'Navigator' | 'WorkerNavigator'): void {
  const type = () => named(name, name === 'Navigator' ? Navigator : WorkerNavigator);
  exposeLazily(locksPart, 'Lock LockManager');
  if (name === 'Navigator') exposeLazily(clipboardPart, 'ClipboardItem');
  lazyGlobal(name, type);
  lazyGlobal('navigator', () => new (type())());
}
