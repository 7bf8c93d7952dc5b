// The bridge's entry point, which is the same on every script engine.
import { installAnimations } from './animation/index.ts';
import { installLifecycle, wake } from './app/lifecycle.ts';
import { loadApp } from './app/load.ts';
import { installReporting, rejected } from './app/reporting.ts';
import { installCss } from './css/index.ts';
import { installDriver } from './driver/install.ts';
import { installFonts } from './fonts/install.ts';
import { installGeometry } from './geometry/install.ts';
import { connect, type Host, type Settings } from './host/host.ts';
import { installDom } from './install-dom.ts';
import { startClock } from './loop/clock.ts';
import { reportError } from './loop/errors.ts';
import { installTimers } from './loop/timers.ts';
import { installMedia } from './media/install.ts';
import { installPlatform } from './platform/index.ts';

/** Makes the global object a window and begins to load the app. */
export function start(host: Host, settings: Settings) {
  connect(host, settings);
  startClock();
  installTimers();
  installPlatform();
  installDom();
  installCss();
  installAnimations();
  installGeometry();
  installMedia();
  installFonts();
  installReporting();
  installLifecycle();
  installDriver(loadApp());
  return { wake, rejected, threw: reportError };
}
