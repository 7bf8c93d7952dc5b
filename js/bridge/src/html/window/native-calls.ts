// What the app asks of the desktop, which tests can read back.
import { Desktop } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

/** Notes a call for the harness's `native_calls`. */
export function record(name: string, ...args: unknown[]): void {
  call(Desktop.record, name, args);
}
