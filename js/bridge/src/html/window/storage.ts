// `localStorage` and `sessionStorage`.
import { lazyGlobal } from '../../base/webidl.ts';
import { exposeLazily } from '../../base/globals.ts';
import { storagePart } from '../lazy-parts.ts';
import { onMessage } from '../../host/services.ts';
import { windowTarget } from '../../base/events/event-target.ts';

export function installStorage(): void {
  exposeLazily(storagePart, 'Storage');
  lazyGlobal('localStorage', () => storagePart().localStorage());
  lazyGlobal('sessionStorage', () => storagePart().sessionStorage());
  onMessage('storage', (change) => {
    if (windowTarget.$_listeners?.has('storage')) storagePart().fireStorageEvent(change);
  });
}
