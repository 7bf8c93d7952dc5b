// Lets a client answer `alert`, `confirm`, `prompt` and file choosers in the user's place.
import type { Protocol } from 'devtools-protocol';
import { debugHooks, type DebugHooks } from '../../base/debug-hooks.ts';
import { document } from '../../dom/document.ts';
import { idFor } from './dom-tree.ts';
import { frameId } from './frame.ts';
import { serveUntil } from './inbox.ts';
import { type Domain, fail, sessionsWith } from './session.ts';

const HANDLE = 'Page.handleJavaScriptDialog';

let shown: { answer?: Protocol.Page.HandleJavaScriptDialogRequest } | undefined;

const answerers = () => sessionsWith('Page').filter((session) => !session.isFrontEnd);

/** If the last client goes without an answer, the user is asked after all. */
const ask: DebugHooks['dialog'] = (type, message, defaultPrompt = '') => {
  if (answerers().length === 0) return undefined;
  const dialog: typeof shown = (shown = {});
  const event = { url: document.$_url, frameId, type, message, defaultPrompt };
  for (const session of answerers())
    session.emit('Page.javascriptDialogOpening', { ...event, hasBrowserHandler: false });
  serveUntil(
    () => !!dialog.answer || answerers().length === 0,
    (method) => method === HANDLE || method === 'Target.closeTarget' || method === 'Browser.close',
  );
  shown = undefined;
  if (!dialog.answer) return undefined;
  const { accept, promptText: userInput = '' } = dialog.answer;
  for (const session of answerers())
    session.emit('Page.javascriptDialogClosed', { frameId, result: accept, userInput });
  return accept && type === 'prompt' ? userInput : !!accept;
};

/** A window that is to close must not wait for an answer. */
export function dismissDialog(): void {
  if (shown) shown.answer ??= { accept: false };
}

export function installDialogs(): void {
  debugHooks.dialog = ask;
  debugHooks.chooseFiles = (input) => {
    const mode = input.hasAttribute('multiple') ? 'selectMultiple' : 'selectSingle';
    const choosers = sessionsWith('fileChooser');
    for (const session of choosers)
      session.emit('Page.fileChooserOpened', { frameId, mode, backendNodeId: idFor(input) });
    return choosers.length > 0;
  };
}

export const DIALOGS: Domain = {
  [HANDLE](answer) {
    (shown ?? fail('No dialog is showing')).answer = answer;
  },
  'Page.setInterceptFileChooserDialog'({ enabled }, session) {
    session.enabled[enabled ? 'add' : 'delete']('fileChooser');
  },
};
