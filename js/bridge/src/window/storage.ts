// `localStorage` and `sessionStorage`.
import { exposeLazily, storagePart } from '../dom/lazy-parts.ts';
import { lazyGlobal } from '../dom/webidl.ts';

export function installStorage(): void {
  exposeLazily(storagePart, 'Storage');
  lazyGlobal('localStorage', () => storagePart().openLocalStorage());
  lazyGlobal('sessionStorage', () => storagePart().newStorage());
}
