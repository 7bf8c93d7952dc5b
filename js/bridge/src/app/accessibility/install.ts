// Loads the support for screen readers once one listens.
import { lazily } from '../../host/parts.ts';
import { onMessage } from '../../host/services.ts';

const readerPart = lazily(() => import('./reader.ts'));

export function installAccessibility(): void {
  onMessage('reader', (session) => readerPart().setSession(session));
}
