// Gives QuickJS a `Date` that is right in local time, once an app first asks for `Date`.
import { lazyGlobal } from '../../base/webidl.ts';
import { settings } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';

const datePart = lazily(() => import('./date.ts'));

/** The script engine's own, which serves for all that is in UTC. */
export const NativeDate: DateConstructor = Date;

export function installLocalTime(): void {
  if (settings.engine !== 'node') lazyGlobal('Date', () => datePart().createDate());
}
