// Stack traces and thrown values, as the protocol describes them.
import type { Protocol } from 'devtools-protocol';
import { MAIN_CONTEXT } from './frame.ts';
import { wrap } from './objects.ts';
import type { Session } from './session.ts';

const FRAME = /^\s+at (?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;
/** The addresses of the bridge's scripts and of Node's. */
export const OWN_SCRIPTS =
  /^(rvst|node):|\Wcli\Wdist\W(start|start-server|main|worker|dev-app|rolldown-runtime)\.cjs$/;

let lastId = 0;

/** The app's part of an error's stack. */
export function stackOf(error: unknown): Protocol.Runtime.StackTrace | undefined {
  const lines = error instanceof Error ? `${error.stack}`.split('\n') : [];
  const callFrames = lines.flatMap((text) => {
    const [, functionName = '', url, line, column] = FRAME.exec(text) ?? [];
    if (!url || OWN_SCRIPTS.test(url)) return [];
    return { functionName, scriptId: '', url, lineNumber: +line! - 1, columnNumber: +column! - 1 };
  });
  return callFrames.length > 0 ? { callFrames } : undefined;
}

export function detailsOf(
  session: Session,
  error: unknown,
  objectGroup?: string,
): Protocol.Runtime.ExceptionDetails {
  const stackTrace = stackOf(error);
  const { url, lineNumber = 0, columnNumber = 0 } = stackTrace?.callFrames[0] ?? {};
  return {
    exceptionId: ++lastId,
    text: 'Uncaught',
    ...{ url, lineNumber, columnNumber, stackTrace },
    exception: wrap(session, error, { objectGroup, generatePreview: true }),
    executionContextId: MAIN_CONTEXT,
  };
}
