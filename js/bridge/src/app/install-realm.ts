// What a page and a worker both have.
import { EventTarget } from '../base/events/event-target.ts';
import { CustomEvent, ErrorEvent, Event } from '../base/events/event.ts';
import { DOMException, QuotaExceededError } from '../base/exception.ts';
import { startClock } from '../base/loop/clock.ts';
import { reportError } from '../base/loop/errors.ts';
import { installTimers } from '../base/loop/timers.ts';
import { defineGlobal, expose } from '../base/webidl.ts';
import { installPlatform } from '../web/install.ts';
import { APP_ORIGIN } from '../web/url.ts';
import { installLockstep } from './lockstep.ts';
import { installReporting } from './reporting.ts';

export function installRealm(): void {
  startClock();
  installTimers();
  expose({ DOMException, QuotaExceededError, EventTarget, Event, CustomEvent, ErrorEvent });
  const values = { self: globalThis, reportError, isSecureContext: true, origin: APP_ORIGIN };
  for (const [name, value] of Object.entries(values)) defineGlobal(name, value);
  installPlatform();
  installReporting();
  installLockstep();
}
