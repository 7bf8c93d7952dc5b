// The entry point of a window's realm, which is the same on every script engine.
import { installAccessibility } from './accessibility/install.ts';
import { installAnimations } from '../view/animation/index.ts';
import { installLifecycle } from './lifecycle.ts';
import { loadApp, openEmptyPage } from './load.ts';
import { rejected } from './reporting.ts';
import { installCss } from '../view/css/index.ts';
import { installDriver } from './driver/install.ts';
import { installFonts } from '../view/fonts/install.ts';
import { installGeometry } from '../view/geometry/install.ts';
import { connect, type Embedding, type Host } from '../host/host.ts';
import { lazily } from '../host/parts.ts';
import { installDom } from './install-dom.ts';
import { reportError } from '../base/loop/errors.ts';
import { installMedia } from '../html/media/install.ts';
import { terminalPart } from './terminal/part.ts';
import { onFirstOp } from '../host/op-buffer.ts';
import { requestFrame } from '../base/loop/frames.ts';
import { installDesktop } from './native/install.ts';
import { wake } from '../base/loop/realm.ts';
import { installFrameCallbacks } from '../base/loop/frame-callbacks.ts';
import { installRealm } from './install-realm.ts';
import type { Settings } from '../host/protocol/index.ts';

const devToolsPart = lazily(() => import('./devtools/devtools.ts'));
const agentPart = lazily(() => import('./cdp/cdp-agent.ts'));
const framePagePart = lazily(() => import('./frame-page.ts'));
const livePart = lazily(() => import('./dev/live.ts'));

/** Makes the global object a window and begins to load the app. */
export function start(host: Host, settings: Settings, embedding?: Embedding) {
  connect(host, settings, embedding);
  installRealm();
  onFirstOp(requestFrame);
  installFrameCallbacks();
  installDesktop();
  installDom();
  installCss();
  installAnimations();
  installGeometry();
  installMedia();
  installFonts();
  installLifecycle();
  installAccessibility();
  if (settings.frame) framePagePart().installFramePage();
  if (settings.isDebuggable) agentPart().startAgent();
  const live = settings.hasDevServer ? livePart().goLive() : undefined;
  if (settings.terminal) {
    // First, since on QuickJS the app begins to run as soon as it is asked for.
    const { installTerminal } = terminalPart();
    const loaded = embedding ? Promise.resolve(openEmptyPage(embedding)) : loadApp();
    installDriver(installTerminal(loaded, embedding));
  } else if (embedding) openEmptyPage(embedding);
  else if (settings.frame?.rights.runsScript !== false) installDriver(loadApp());
  if (live) {
    terminalPart.loaded?.surviveErrors();
    live.attach(devToolsPart().openDevTools((error) => live.report(error)));
  }
  return { wake, rejected, threw: reportError };
}
