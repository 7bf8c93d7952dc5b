// The bridge's entry point, which is the same on every script engine.
import { installAccessibility } from './accessibility/install.ts';
import { installAnimations } from './animation/index.ts';
import { installLifecycle, wake } from './app/lifecycle.ts';
import { loadApp, openEmptyPage } from './app/load.ts';
import { installReporting, rejected } from './app/reporting.ts';
import { installCss } from './css/index.ts';
import { installDriver } from './driver/install.ts';
import { installFonts } from './fonts/install.ts';
import { installGeometry } from './geometry/install.ts';
import { connect, type Embedding, type Host, type Settings } from './host/host.ts';
import { lazily } from './host/parts.ts';
import { installDom } from './install-dom.ts';
import { startClock } from './loop/clock.ts';
import { reportError } from './loop/errors.ts';
import { installTimers } from './loop/timers.ts';
import { installMedia } from './media/install.ts';
import { installPlatform } from './platform/index.ts';
import { terminalPart } from './terminal/part.ts';

const devToolsPart = lazily(() => import('./devtools/devtools.ts'));

/** Makes the global object a window and begins to load the app. */
export function start(host: Host, settings: Settings, embedding?: Embedding) {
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
  installAccessibility();
  if (settings.terminal) {
    // First, since on QuickJS the app begins to run as soon as it is asked for.
    const { installTerminal } = terminalPart();
    const loaded = embedding ? Promise.resolve(openEmptyPage(embedding)) : loadApp();
    installDriver(installTerminal(loaded, embedding));
  } else if (embedding) openEmptyPage(embedding);
  else installDriver(loadApp());
  const devTools = (onError: (error: unknown) => void) => {
    terminalPart.loaded?.surviveErrors();
    return devToolsPart().openDevTools(onError);
  };
  return { wake, rejected, threw: reportError, devTools };
}
