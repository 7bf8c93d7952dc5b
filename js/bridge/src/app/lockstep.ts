// Under the virtual clock realms take turns, so that a run gives the same result every time.
// The realm that the harness drives moves the clock; this is the side of all the others.
import { settings } from '../host/host.ts';
import { lazily } from '../host/parts.ts';
import { onMessage } from '../host/services.ts';

const waitingPart = lazily(() => import('./driver/waiting.ts'));

/** Resolves when a realm that has just been made may begin. On the real clock there is no wait. */
export function awaitFirstTurn(): Promise<void> | undefined {
  if (!settings.waitsForTurn) return undefined;
  return new Promise((resolve) => {
    onMessage('turn', () => resolve());
    onMessage('command', () => resolve());
  });
}

export function installLockstep(): void {
  onMessage('turn', (time) => void waitingPart().takeTurn(time));
}
