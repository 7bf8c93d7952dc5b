// Breakpoints and profiles, which V8's own inspector serves when the app runs on Node.
//
// The session is on the page's own thread. V8 reports a pause by a call, and the page is paused for
// as long as that call serves the client.
import type { Protocol } from 'devtools-protocol';
import { now } from '../../base/loop/clock.ts';
import { isFramePending } from '../../base/loop/frames.ts';
import { ProtocolError, METHOD_NOT_FOUND } from '../../host/debugging-protocol.ts';
import { type EngineInspector, host } from '../../host/host.ts';
import { Page } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { EVALUATED } from './evaluation.ts';
import { OWN_SCRIPTS } from './exceptions.ts';
import { frameId, MAIN_CONTEXT } from './frame.ts';
import { serveUntil } from './inbox.ts';
import { releaseGroup, setForeignReader, valueOf, wrap, type WrapOptions } from './objects.ts';
import { perSession, type Session, tell } from './session.ts';

type RemoteObject = Protocol.Runtime.RemoteObject;

const FOR_V8 =
  /^(Debugger|Profiler|HeapProfiler)\.|^Runtime\.(getHeapUsage|getIsolateId|globalLexicalScopeNames)$/;
const RESUMING = /^Debugger\.(resume|step(Into|Over|Out)|continueToLocation|restartFrame|disable)$/;
const HELD = 'rvst:held';

let pauses = 0;

class V8Session {
  readonly #inspector: EngineInspector;
  readonly #hiddenScripts = new Set<string>();
  #ignored: Protocol.Debugger.SetBlackboxPatternsRequest = { patterns: [] };
  #isPaused = false;
  #wantsPause = false;
  /** Whether the client heard of the last pause, which it does not of one in the bridge. */
  #isPauseShown = false;

  constructor(private readonly session: Session) {
    this.#inspector = host.inspect!((method, params) => this.#hear(method, params));
    session.onDetach(() => {
      // Not from inside V8's call, if this is a pause.
      if (this.#isPaused) this.send('Debugger.disable', {});
      void Promise.resolve().then(() => this.#inspector.disconnect());
    });
  }

  /** The result, or a promise of it if V8 has none yet. */
  post<T = object>(method: string, params: object = {}): T | Promise<T> {
    let early: [Error | null, T] | undefined;
    let settle = (...outcome: [Error | null, T]) => void (early = outcome);
    this.#inspector.post(method, params, (error, result) => settle(error, result as T));
    const failure = ({ message }: Error) => {
      const [, code, text = message] = /^Inspector error (-?\d+): ([^]*)/.exec(message) ?? [];
      return new ProtocolError(text, code ? +code : undefined);
    };
    if (early?.[0]) throw failure(early[0]);
    if (early) return early[1];
    return new Promise((resolve, reject) => {
      settle = (error, result) => void (error ? reject(failure(error)) : resolve(result));
    });
  }

  send(method: string, params: object): unknown {
    if (method === 'Debugger.setBlackboxPatterns') {
      const patterns = params as Protocol.Debugger.SetBlackboxPatternsRequest;
      this.#ignored = patterns;
      return this.#stepOverOwnScripts();
    }
    if (method === 'Debugger.pause' && !this.#isPaused) {
      // V8 pauses at once, in the bridge, and would drop a pause in a script that it steps over.
      this.#wantsPause = true;
      this.post('Debugger.setBlackboxPatterns', { patterns: [] });
    }
    const result = this.post(method, method.startsWith('Runtime.') ? {} : params);
    if (method === 'Debugger.enable') this.#stepOverOwnScripts();
    if (RESUMING.test(method)) this.#isPaused = this.#wantsPause = false;
    if (method !== 'Debugger.evaluateOnCallFrame') return result;
    const outcome = result as Protocol.Debugger.EvaluateOnCallFrameResponse;
    return { ...outcome, result: this.#adopt(outcome.result, params) };
  }

  /** The value behind one of V8's ids. */
  read(objectId: string): unknown {
    const keep = `function () { 'use strict'; globalThis[Symbol.for('${HELD}')] = this; }`;
    this.post('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: `${keep}\n//# sourceURL=${HELD}\n`,
    });
    const value: unknown = Reflect.get(globalThis, Symbol.for(HELD));
    Reflect.deleteProperty(globalThis, Symbol.for(HELD));
    return value;
  }

  /** V8 does not know a node for one, and would show the bridge's members. */
  #adopt(remote: RemoteObject, options: WrapOptions): RemoteObject {
    const { objectId } = remote;
    return objectId ? wrap(this.session, valueOf(this.session, objectId), options) : remote;
  }

  #stepOverOwnScripts(): unknown {
    const patterns = [...this.#ignored.patterns, OWN_SCRIPTS.source];
    return this.post('Debugger.setBlackboxPatterns', { ...this.#ignored, patterns });
  }

  #hear(method: string, params: object): void {
    if (method === 'Debugger.paused') return this.#pause(params as Protocol.Debugger.PausedEvent);
    if (method === 'Debugger.resumed' && !this.#isPauseShown) return;
    if (/^Debugger\.script/.test(method)) {
      const script = params as Protocol.Debugger.ScriptParsedEvent;
      if (OWN_SCRIPTS.test(script.url)) return void this.#hiddenScripts.add(script.scriptId);
      params = {
        ...script,
        ...(script.url.endsWith(EVALUATED) && { url: '', embedderName: '' }),
        executionContextId: MAIN_CONTEXT,
        executionContextAuxData: { isDefault: true, type: 'default', frameId },
        stackTrace: undefined,
      };
    }
    if (!this.session.isRestoring)
      tell({ type: 'event', session: this.session.id, method, params });
  }

  #pause(event: Protocol.Debugger.PausedEvent): void {
    const isHidden = ({ location }: Protocol.Debugger.CallFrame) =>
      this.#hiddenScripts.has(location.scriptId);
    if (this.#wantsPause) this.#stepOverOwnScripts();
    const callFrames = event.callFrames.filter((frame) => !isHidden(frame));
    // V8 steps into the scripts of Node's snapshot, whatever it is told to step over.
    const hasStrayed = isHidden(event.callFrames[0]!) && /^(other|step)$/.test(event.reason);
    this.#isPauseShown = callFrames.length > 0 && !hasStrayed;
    if (!this.#isPauseShown) {
      const onward = callFrames.length > 0 ? 'stepOut' : 'resume';
      return void this.post(`Debugger.${this.#wantsPause ? 'stepInto' : onward}`);
    }
    this.#wantsPause = false;
    for (const frame of callFrames)
      frame.this = this.#adopt(frame.this, { objectGroup: 'backtrace' });
    this.session.emit('Debugger.paused', { ...event, callFrames });
    this.#isPaused = true;
    pauses++;
    serveUntil(
      () => !this.#isPaused,
      (method) => !method.startsWith('Input.'),
    );
    pauses--;
    releaseGroup(this.session, 'backtrace');
  }
}

const inspectorOf = perSession((session) => new V8Session(session));
setForeignReader((session, objectId) => v8Of(session).read(objectId));

export function v8Of(session: Session): V8Session {
  if (host.inspect) return inspectorOf(session);
  throw new ProtocolError('Breakpoints and profiles need --engine node', METHOD_NOT_FOUND);
}

export const isForV8 = (method: string) => FOR_V8.test(method);

export const forwardToV8 = (session: Session, method: string, params: object) =>
  v8Of(session).send(method, params);

/** No frame runs in a pause, yet the user edits styles and points at nodes. */
export function showWhilePaused(): void {
  if (pauses > 0 && isFramePending()) query(Page.present, now());
}
