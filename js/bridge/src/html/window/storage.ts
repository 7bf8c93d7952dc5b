// `localStorage` and `sessionStorage`.
import { lazyGlobal } from '../../base/webidl.ts';
import { exposeLazily } from '../../base/globals.ts';
import { storagePart } from '../lazy-parts.ts';

export function installStorage(): void {
  exposeLazily(storagePart, 'Storage');
  lazyGlobal('localStorage', () => storagePart().openLocalStorage());
  lazyGlobal('sessionStorage', () => storagePart().newStorage());
}
