// What `rvst dev` needs inside the page: the error overlay, CSS warnings, and a way to start over.
import type { DevTools } from '../../host/host.ts';
import { View } from '../../host/protocol/index.ts';
import { deliverMessage, query } from '../../host/services.ts';
import { onUncaught } from '../../base/loop/errors.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { createPanel } from './panel.ts';
import { navigationPart } from '../../html/lazy-parts.ts';
import { document } from '../../dom/document.ts';

/** Sheets are checked once the picture has been still for this long. */
const QUIET_MS = 300;

/** Names each declaration or selector that was dropped. A warning is shown only once. */
function watchSheets(): void {
  let check: Task | undefined;
  onFrame('present', () => {
    if (check) cancelTask(check);
    check = queueTask(
      () =>
        query(View.sheetProblems).forEach((text) =>
          deliverMessage({ topic: 'warning', data: text }),
        ),
      QUIET_MS,
    );
  });
}

export function openDevTools(onError: (error: unknown) => void): DevTools {
  const overlay = createPanel(
    'error',
    'inset: 0; overflow: auto; padding: 32px; border-top: 6px solid #ef4444; background: #18181b; color: #fecaca;',
  );
  overlay.element.setAttribute('role', 'alert');
  overlay.element.addEventListener('click', () => overlay.show(null));
  onUncaught(onError);
  watchSheets();
  return {
    body: () => document.body,
    showError: (text) =>
      overlay.show(text && `${text}\n\nMend it and save, or click to look at the app.`),
    reload: () => navigationPart().reload(false),
  };
}
