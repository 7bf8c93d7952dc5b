// Hands the last step of `process.exit` to the runtime.
import { addon } from '../addon.ts';

/** Node writes its profiles and its coverage in that step. */
export function isMeasured(): boolean {
  const { NODE_OPTIONS, NODE_V8_COVERAGE } = process.env;
  const flags = [...process.execArgv, NODE_OPTIONS].join(' ');
  return Boolean(NODE_V8_COVERAGE) || /--((cpu|heap)-)?prof\b|--trace-event/.test(flags);
}

/** Node's own last step would tear down a GPU driver that the window's thread is still in. */
export function exitThroughRuntime(): void {
  if (isMeasured()) return;
  Object.assign(process, { reallyExit: (code: unknown) => addon().exit(Number(code ?? 0)) });
}
