// What the app asks of the desktop, which tests can read back.
import { call } from '../../host/services.ts';

/** Notes a call for the harness's `native_calls`. */
export function record(name: string, ...args: unknown[]): void {
  call('desktop', 'record', { name, args });
}
