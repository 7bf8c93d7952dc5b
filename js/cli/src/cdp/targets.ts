// The app's contexts and windows, as their pages report them.
import { EventEmitter, on } from 'node:events';
import { type FromAgent, ProtocolError } from '../../../bridge/src/host/debugging-protocol.ts';
import { packageJson } from '../installation.ts';
import { type Context, type Hear, ownContext, StartedContext } from './context.ts';
import { Target } from './target.ts';

type Events = Record<'greeted' | 'created' | 'changed' | 'destroyed' | 'inspect', [Target]>;

const FIRST_WINDOW = 1;

/** Clients never hear of the window that only keeps a context open. */
export const isShown = ({ context, window }: Target) =>
  !(context instanceof StartedContext && window === FIRST_WINDOW);

export class Targets extends EventEmitter<Events> {
  readonly version = {
    protocolVersion: '1.3',
    product: `RVST/${packageJson().version}`,
    revision: '',
    userAgent: '',
    jsVersion: '',
  };
  readonly started = new Map<string, StartedContext>();
  readonly #hear: Hear = (...heard) => this.#take(...heard);
  readonly own = ownContext(this.#hear);

  constructor(private readonly launch?: string) {
    super();
    this.setMaxListeners(0);
  }

  get all(): Target[] {
    const contexts = [this.own, ...this.started.values()];
    return contexts.flatMap(({ windows }) => [...windows.values()]).filter(isShown);
  }

  /** Waits until a window's first page has reported. */
  async awaitWindow(context: Context, window: number, signal: AbortSignal): Promise<Target> {
    const greetings = on(this, 'greeted', { signal });
    while (!context.windows.has(window)) await greetings.next();
    await greetings.return?.();
    return context.windows.get(window)!;
  }

  async startContext(): Promise<StartedContext> {
    if (!this.launch) {
      throw new ProtocolError(
        'Under rvst dev and in a terminal there is only the default context. Build the app, and start it with rvst run or rvst test launch.',
      );
    }
    const [context, end] = [new StartedContext(this.launch, this.#hear), new AbortController()];
    this.started.set(context.id, context);
    void context.ended.then(() => {
      for (const target of context.windows.values()) this.#destroy(target);
      this.started.delete(context.id);
      end.abort();
    });
    await this.awaitWindow(context, FIRST_WINDOW, end.signal).catch(() => {
      throw new ProtocolError('The app did not start again. Its standard error says why.');
    });
    return context;
  }

  #take(context: Context, line: number, text: string): void {
    const target = [...context.windows.values()].find((each) => each.line === line);
    // A page that ends without having left has failed, and its window goes with it.
    if (!text) return target && this.#destroy(target);
    const message = JSON.parse(text) as FromAgent;
    if (message.type === 'hello') return this.#greet(context, line, message);
    if (!target) return;
    switch (message.type) {
      case 'reply':
        return target.settle(message);
      case 'event':
        return target.sessions.get(message.session)?.emit(message.method, message.params);
      case 'changed':
        [target.url, target.title] = [message.url, message.title];
        return this.#tell('changed', target);
      case 'left':
        target.line = undefined;
        return message.isClosing ? this.#destroy(target) : undefined;
      case 'inspect':
        return this.#tell('inspect', target);
    }
  }

  #tell(event: keyof Events, target: Target): void {
    if (isShown(target)) this.emit(event, target);
  }

  #greet(context: Context, line: number, hello: Extract<FromAgent, { type: 'hello' }>): void {
    const { windows } = context;
    const known = windows.get(hello.window);
    const target = known ?? new Target(context, hello.window, windows.get(hello.opener ?? 0));
    windows.set(hello.window, target);
    this.version.userAgent ||= hello.userAgent;
    target.url = hello.url;
    target.welcome(line);
    this.#tell(known ? 'changed' : 'created', target);
    this.emit('greeted', target);
    target.release();
  }

  #destroy(target: Target): void {
    target.line = undefined;
    target.context.windows.delete(target.window);
    this.emit('destroyed', target);
  }
}
