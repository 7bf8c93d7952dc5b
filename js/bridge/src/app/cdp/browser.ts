// What the Browser and Target domains need a page for: windows, downloads and the app's end.
import type { Protocol } from 'devtools-protocol';
import { debugHooks } from '../../base/debug-hooks.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { settings } from '../../host/host.ts';
import { Application, Window, Windows } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { closeWindow } from '../../html/window/unload.ts';
import { parseUrl } from '../../web/address.ts';
import { randomUUID } from '../../web/crypto.ts';
import { fs } from '../../web/files.ts';
import { placedWindow, viewport } from '../../view/viewport.ts';
import { resize } from '../lifecycle.ts';
import { dismissDialog } from './dialogs.ts';
import { frameId } from './frame.ts';
import { whyNotShown } from './page-request.ts';
import { type Domain, fail, perSession, type Session, sessions } from './session.ts';

const downloadsOf = perSession(() => ({
  rule: undefined as Protocol.Browser.SetDownloadBehaviorRequest | undefined,
}));

async function download(session: Session, url: string, name: string, bytes: Promise<Uint8Array>) {
  const { behavior, downloadPath, eventsEnabled } = downloadsOf(session).rule!;
  const guid = randomUUID();
  const finish = (state: 'completed' | 'canceled', size = 0, filePath?: string) => {
    const event = { guid, state, totalBytes: size, receivedBytes: size, filePath };
    if (eventsEnabled) session.emit('Browser.downloadProgress', event);
  };
  if (eventsEnabled)
    session.emit('Browser.downloadWillBegin', { frameId, guid, url, suggestedFilename: name });
  if (behavior === 'deny') return finish('canceled');
  try {
    const content = await bytes;
    await fs.promises.makeDir(downloadPath!);
    let path = `${downloadPath}/${behavior === 'allowAndName' ? guid : name}`;
    for (let copy = 1; fs.exists(path); copy++)
      path = `${downloadPath}/${name.replace(/(\.[^.]*)?$/, ` (${copy})$1`)}`;
    await fs.promises.writeBytes(path, content);
    finish('completed', content.length, path);
  } catch {
    finish('canceled');
  }
}

export function installDownloads(): void {
  debugHooks.download = (...args) => {
    const taker = [...sessions.values()].findLast((session) => downloadsOf(session).rule);
    return taker && download(taker, ...args);
  };
}

function currentBounds(): Protocol.Browser.Bounds {
  const { x, y, width, height, ...state } = placedWindow() ?? { x: 0, y: 0, ...viewport };
  const states = ['fullscreen', 'minimized', 'maximized'] as const;
  const windowState = states.find((name) => Reflect.get(state, name)) ?? 'normal';
  return { left: x ?? 0, top: y ?? 0, width, height, windowState };
}

function setBounds(bounds: Protocol.Browser.Bounds): void {
  const before = currentBounds();
  const { left, top, width, height, windowState } = { ...before, ...bounds };
  const size = { width: width!, height: height! };
  if (settings.headless) {
    if (windowState !== 'normal') fail(`A headless window cannot be ${windowState}`);
    return resize({ ...viewport, ...size });
  }
  if (windowState !== before.windowState) {
    call(Window.change, { setFullscreen: { enabled: windowState === 'fullscreen' } });
    // This one toggles.
    if ([windowState, before.windowState].includes('maximized')) call(Window.change, 'maximize');
    call(Window.change, windowState === 'minimized' ? 'minimize' : 'focus');
  }
  if (bounds.width ?? bounds.height) call(Window.change, { setSize: size });
  if ((bounds.left ?? bounds.top) !== undefined)
    call(Window.change, { setPosition: { x: left!, y: top! } });
}

export const BROWSER: Domain = {
  'Browser.setDownloadBehavior'(rule, session) {
    if (/^allow/.test(rule.behavior) && !rule.downloadPath) fail('downloadPath not provided');
    downloadsOf(session).rule = rule.behavior === 'default' ? undefined : rule;
  },
  'Browser.getWindowBounds': () => ({ bounds: currentBounds() }),
  'Browser.setWindowBounds': ({ bounds }) => setBounds(bounds),
  'Browser.close'() {
    dismissDialog();
    queueTask(() => call(Application.quit, 0));
  },
  'Target.closeTarget'() {
    dismissDialog();
    queueTask(() => closeWindow());
    return { success: true };
  },
  /** Answers with the window's number, for which the server finds the target. */
  'Target.createTarget'({ url, width, height }) {
    const refusal = whyNotShown(url);
    if (refusal) fail(refusal);
    const window = call(Windows.open, parseUrl(url)!.href, '', false, { width, height }, undefined);
    return { targetId: `${window ?? fail('The app cannot open another window')}` };
  },
};
