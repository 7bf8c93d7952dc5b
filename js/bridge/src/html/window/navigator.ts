// `navigator`: what the app runs on, and the clipboard.
import { lazyGlobal, named } from '../../base/webidl.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { settings } from '../../host/host.ts';
import { call } from '../../host/services.ts';

const SYSTEMS = {
  linux: { platform: 'Linux x86_64', description: 'X11; Linux' },
  macos: { platform: 'MacIntel', description: 'Macintosh; Mac OS X' },
  windows: { platform: 'Win32', description: 'Windows NT 10.0' },
};

class Clipboard extends EventTarget {
  async readText(): Promise<string> {
    return call<string>('clipboard', 'readText');
  }

  async writeText(text: string): Promise<void> {
    call('clipboard', 'writeText', { text: `${text}` });
  }
}

class Navigator {
  readonly appName = 'Netscape';
  readonly vendor = '';
  readonly platform = SYSTEMS[settings.platform].platform;
  readonly userAgent = `Mozilla/5.0 (${SYSTEMS[settings.platform].description}) RVST`;
  readonly appVersion = this.userAgent.slice('Mozilla/'.length);
  readonly language = settings.locale;
  readonly languages = Object.freeze([settings.locale]);
  readonly onLine = settings.engine !== 'sandbox';
  readonly cookieEnabled = false;
  readonly maxTouchPoints = 0;
  readonly clipboard = new (named('Clipboard', Clipboard))();
}

export function installNavigator(): void {
  lazyGlobal('Navigator', () => Navigator);
  lazyGlobal('navigator', () => new (named('Navigator', Navigator))());
}
