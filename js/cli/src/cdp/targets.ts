// The app's windows, as their pages report them.
import { EventEmitter } from 'node:events';
import type { FromAgent } from '../../../bridge/src/host/debugging-protocol.ts';
import { packageJson } from '../installation.ts';
import { Target } from './target.ts';

type Events = Record<'created' | 'changed' | 'destroyed' | 'inspect', [Target]>;

export class Targets extends EventEmitter<Events> {
  readonly version = {
    protocolVersion: '1.3',
    product: `RVST/${packageJson().version}`,
    revision: '',
    userAgent: '',
    jsVersion: '',
  };
  /** The address of the first page, which a new window shows in place of a blank one. */
  home = '';
  readonly #byWindow = new Map<number, Target>();

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  get all(): Target[] {
    return [...this.#byWindow.values()];
  }

  ofWindow(window: number): Target | undefined {
    return this.#byWindow.get(window);
  }

  hear(line: number, text: string): void {
    const target = this.all.find((each) => each.line === line);
    // A page that ends without having left has failed, and its window goes with it.
    if (!text) return target && this.#destroy(target);
    const message = JSON.parse(text) as FromAgent;
    if (message.type === 'hello') return this.#greet(line, message);
    if (!target) return;
    switch (message.type) {
      case 'reply':
        return target.settle(message);
      case 'event':
        return target.sessions.get(message.session)?.emit(message.method, message.params);
      case 'changed':
        [target.url, target.title] = [message.url, message.title];
        return void this.emit('changed', target);
      case 'left':
        target.line = undefined;
        return message.isClosing ? this.#destroy(target) : undefined;
      case 'inspect':
        return void this.emit('inspect', target);
    }
  }

  #greet(line: number, hello: Extract<FromAgent, { type: 'hello' }>): void {
    const known = this.ofWindow(hello.window);
    const target = known ?? new Target(hello.window, this.ofWindow(hello.opener ?? 0));
    this.#byWindow.set(hello.window, target);
    this.home ||= hello.url;
    this.version.userAgent = hello.userAgent;
    target.url = hello.url;
    target.welcome(line);
    this.emit(known ? 'changed' : 'created', target);
    target.release();
  }

  #destroy(target: Target): void {
    target.line = undefined;
    this.#byWindow.delete(target.window);
    this.emit('destroyed', target);
  }
}
