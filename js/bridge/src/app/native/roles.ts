// Does what a menu item's role says, in the window where it was chosen.
import { Application } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { pastePlainText } from '../../html/editing/clipboard.ts';
import { run } from '../../html/editing/key-commands.ts';
import { reload } from '../../html/window/navigation.ts';
import { requestClose } from '../../html/window/unload.ts';
import { api } from './api.ts';

const ACTIONS: Record<string, () => unknown> = {
  delete: () => run('delete grapheme on', false),
  pasteAndMatchStyle: pastePlainText,
  reload: () => reload(),
  forceReload: () => reload(),
  togglefullscreen: () => api.setFullscreen(!api.windowState().fullscreen),
  minimize: api.minimize,
  zoom: api.maximize,
  close: () => requestClose(),
  quit: () => call(Application.requestQuit),
  about() {
    const { name, version = '' } = api.app;
    return api.dialog.message(`${name} ${version}`.trim(), { title: `About ${name}` });
  },
};

export function perform(role: string): void {
  if (/^(undo|redo|cut|copy|paste|selectAll)$/.test(role)) run(role, false);
  else ACTIONS[role]?.();
}
