// The dialogs that RVST draws itself. Each is a page of its own, in a window over the app's.
import { document } from '../../dom/document.ts';
import type { KeyboardEvent } from '../../html/input/ui-events.ts';
import { type Dialog, Dialogs } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { buildChooser } from './chooser.ts';
import { buildMessage } from './message.ts';
import { SHEET } from './sheet.ts';
import { answer, element } from './widgets.ts';

export function showDialog(dialog: Dialog): void {
  const body = document.body!;
  document.head!.append(element('style', {}, SHEET));
  document.addEventListener<KeyboardEvent>('keydown', (event) => {
    if (event.key === 'Escape' && !event.defaultPrevented) answer(null);
  });
  if ('open' in dialog) buildChooser(body, dialog.open, false);
  else if ('save' in dialog) buildChooser(body, dialog.save, true);
  else if ('message' in dialog) buildMessage(body, dialog.message, 'message');
  else if ('confirm' in dialog) buildMessage(body, dialog.confirm, 'confirm');
  else buildMessage(body, dialog.prompt, 'prompt');
  // The window opens only now, so that it can fit its text.
  query(Dialogs.open, Math.ceil(body.getBoundingClientRect().height));
  body.setAttribute('class', 'open');
}
