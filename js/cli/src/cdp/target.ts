// A window as a target of the protocol. It outlives its pages, and so do the sessions with it.
import { randomBytes } from 'node:crypto';
import {
  type Command,
  type FromAgent,
  PAGE_GONE,
  ProtocolError,
  type ToAgent,
} from '../../../bridge/src/host/debugging-protocol.ts';
import type { Context } from './context.ts';

/** 128 bits, so that a target's address cannot be guessed either. */
export const randomId = () => randomBytes(16).toString('hex').toUpperCase();

/** The commands that set something up, which the window's next page must have too. */
const SWITCH = /\.(en|dis)able$/;
const SETTING =
  /^Emulation\.(set|clear)|^(Page|Network|Browser|Input)\.(set(?!WindowBounds|Cookie)|emulate)|^Debugger\.set(Pause|Async|BlackboxPatterns|BreakpointsActive|SkipAll)/;
const ADDITION =
  /\.(add|remove)(Binding|ScriptToEvaluateOnNewDocument)$|^Debugger\.(setBreakpointByUrl|removeBreakpoint|setInstrumentationBreakpoint)$/;

/** One client's line to a window's pages. */
export class PageSession {
  readonly id = randomId();
  readonly #setUp = new Map<string, Command>();

  constructor(
    readonly target: Target,
    readonly isFrontEnd: boolean,
    readonly emit: (method: string, params: object) => void,
  ) {}

  get setUp(): Command[] {
    return [...this.#setUp.values()];
  }

  remember(command: Command): void {
    const { id, method, params } = command;
    if (SWITCH.test(method)) {
      // It keeps its place, ahead of the commands that need it.
      this.#setUp.set(method.split('.')[0]!, command);
      if (method !== 'Debugger.disable') return;
      for (const key of this.#setUp.keys())
        if (key.startsWith('Debugger.')) this.#setUp.delete(key);
    } else if (
      SETTING.test(method) ||
      (ADDITION.test(method) && !('executionContextId' in params))
    ) {
      const detail = method.includes('.addScript') ? id : JSON.stringify(params);
      const key = SETTING.test(method) ? method : `${method} ${detail}`;
      this.#setUp.delete(key);
      this.#setUp.set(key, command);
    }
  }
}

interface Pending {
  session: PageSession;
  command: Command;
  resolve(result: object): void;
  reject(error: Error): void;
}

let lastCommand = 0;
let lastWindowId = 0;

export class Target {
  readonly id = randomId();
  /** Chromium has a tab around each page, through which Puppeteer finds it. */
  readonly tabId = randomId();
  /** Unlike `window`, it is unique among all contexts. */
  readonly windowId = ++lastWindowId;
  title = '';
  url = '';
  /** The line to its page. There is none between two pages. */
  line?: number;
  readonly sessions = new Map<string, PageSession>();
  readonly #pending = new Map<number, Pending>();
  /** Whatever keeps a new window's page from loading. */
  readonly #holders = new Set<unknown>();
  #isHeld = false;
  #loads = 0;

  constructor(
    readonly context: Context,
    readonly window: number,
    readonly opener?: Target,
  ) {}

  #post(message: ToAgent): void {
    if (this.line !== undefined) this.context.send(this.line, JSON.stringify(message));
  }

  log(text: string): void {
    this.#post({ type: 'log', text });
  }

  /** Takes a new page, which then waits for `release`. */
  welcome(line: number): void {
    this.line = line;
    this.#isHeld = true;
    this.#post({ type: 'welcome', targetId: this.id, load: ++this.#loads });
    for (const { id, isFrontEnd, setUp } of this.sessions.values())
      this.#post({ type: 'attach', session: id, isFrontEnd, setUp });
    for (const { session, command } of this.#pending.values())
      this.#post({ type: 'command', session: session.id, ...command });
  }

  /** Keeps the page from loading, and says whether it was not too late for that. */
  hold(holder: unknown): boolean {
    if (this.#isHeld) this.#holders.add(holder);
    return this.#isHeld;
  }

  release(holder?: unknown): void {
    this.#holders.delete(holder);
    if (!this.#isHeld || this.#holders.size > 0) return;
    this.#isHeld = false;
    this.#post({ type: 'run' });
  }

  attach(isFrontEnd: boolean, emit: PageSession['emit']): PageSession {
    const session = new PageSession(this, isFrontEnd, emit);
    this.sessions.set(session.id, session);
    this.#post({ type: 'attach', session: session.id, isFrontEnd });
    return session;
  }

  detach(session: PageSession): void {
    if (!this.sessions.delete(session.id)) return;
    this.#post({ type: 'detach', session: session.id });
    for (const [id, pending] of this.#pending) {
      if (pending.session !== session) continue;
      this.#pending.delete(id);
      pending.reject(new ProtocolError(PAGE_GONE));
    }
  }

  send(session: PageSession, method: string, params: object): Promise<object> {
    const command = { id: ++lastCommand, method, params };
    return new Promise((resolve, reject) => {
      this.#pending.set(command.id, { session, command, resolve, reject });
      this.#post({ type: 'command', session: session.id, ...command });
    });
  }

  settle({ id, result = {}, error }: Extract<FromAgent, { type: 'reply' }>): void {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) return pending?.reject(new ProtocolError(error.message, error.code));
    pending?.session.remember(pending.command);
    pending?.resolve(result);
  }
}
