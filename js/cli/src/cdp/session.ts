// A client's session with the browser, a tab or a page, and the sessions that it attaches in turn.
// https://chromedevtools.github.io/devtools-protocol/tot/Target/
import type { Protocol } from 'devtools-protocol';
import { unknownMethod } from '../../../bridge/src/host/debugging-protocol.ts';
import type { Client } from './client.ts';
import { COMMANDS } from './commands.ts';
import type { Context } from './context.ts';
import { type PageSession, randomId, type Target } from './target.ts';
import { isShown } from './targets.ts';

export type Subject =
  { type: 'browser'; target?: undefined } | { type: 'tab' | 'page'; target: Target };
type Filter = Protocol.Target.TargetFilter;

const BROWSER_ID = randomId();
const DEFAULT_FILTER: Filter = [
  { type: 'browser', exclude: true },
  { type: 'tab', exclude: true },
  {},
];

export function passes({ type }: Subject, filter = DEFAULT_FILTER): boolean {
  const entry = filter.find((each) => !each.type || each.type === type);
  return !!entry && !entry.exclude;
}

export function infoOf({ type, target }: Subject): Protocol.Target.TargetInfo {
  return {
    targetId: !target ? BROWSER_ID : type === 'tab' ? target.tabId : target.id,
    type,
    title: target?.title ?? '',
    url: target?.url ?? '',
    attached: !target || target.sessions.size > 0,
    openerId: type === 'page' ? target.opener?.id : undefined,
    canAccessOpener: false,
    browserContextId: target?.context.id,
  };
}

const subjectsOf = (target: Target): Subject[] =>
  isShown(target) ? (['tab', 'page'] as const).map((type) => ({ type, target })) : [];

export class Session {
  readonly id: string;
  readonly #children = new Set<Session>();
  /** For a session with a page. The others have one with each page that they have needed. */
  readonly #pages = new Map<Target, PageSession>();
  #discovery?: { filter?: Filter };
  #autoAttach?: Protocol.Target.SetAutoAttachRequest;
  /** What every window of a context is to be sent, those that open later too. */
  readonly #forEveryPage = new WeakMap<Context, Map<string, object>>();
  readonly #cleanups: (() => void)[] = [];
  readonly #listeners = {
    created: (target: Target) => this.#created(target),
    changed: (target: Target) => this.#changed(target),
    destroyed: (target: Target) => this.#destroyed(target),
  };

  constructor(
    readonly client: Client,
    readonly subject: Subject,
    private readonly parent?: Session,
  ) {
    this.id = parent ? randomId() : '';
    client.sessions.set(this.id, this);
    for (const [name, listener] of Object.entries(this.#listeners))
      client.targets.on(name as 'created', listener);
    if (subject.type === 'page') this.#pageOf(subject.target);
  }

  get subjects(): Subject[] {
    return [{ type: 'browser' }, ...this.client.targets.all.flatMap(subjectsOf)];
  }

  emit(method: string, params: object): void {
    this.client.send({ sessionId: this.id || undefined, method, params });
  }

  execute(method: string, params: object): unknown {
    const own = Object.hasOwn(COMMANDS, method) && COMMANDS[method as keyof typeof COMMANDS];
    // A client may send anything, and what a command then throws is its answer.
    if (own) return own(params as never, this);
    if (this.subject.type !== 'page') throw unknownMethod(method);
    return this.ask(this.subject.target, method, params);
  }

  #pageOf(target: Target): PageSession {
    const emit = (method: string, params: object) => this.emit(method, params);
    if (!this.#pages.has(target))
      this.#pages.set(target, target.attach(this.client.isFrontEnd, emit));
    return this.#pages.get(target)!;
  }

  ask(target: Target, method: string, params: object = {}): Promise<object> {
    return target.send(this.#pageOf(target), method, params);
  }

  async askEveryPage(context: Context, method: string, params: object): Promise<void> {
    await Promise.all([...context.windows.values()].map((it) => this.ask(it, method, params)));
    this.#forEveryPage.set(context, new Map(this.#forEveryPage.get(context)).set(method, params));
  }

  onDetach(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  attach(subject: Subject, waits = false): Session {
    const child = new Session(this.client, subject, this);
    this.#children.add(child);
    const waitingForDebugger = waits && !!subject.target?.hold(child);
    const targetInfo = { ...infoOf(subject), attached: true };
    this.emit('Target.attachedToTarget', { sessionId: child.id, targetInfo, waitingForDebugger });
    return child;
  }

  detach(): void {
    if (this.client.sessions.get(this.id) !== this) return;
    this.client.sessions.delete(this.id);
    for (const [name, listener] of Object.entries(this.#listeners))
      this.client.targets.off(name as 'created', listener);
    for (const child of this.#children) child.detach();
    for (const [target, page] of this.#pages) target.detach(page);
    this.subject.target?.release(this);
    for (const cleanup of this.#cleanups) cleanup();
    if (!this.parent) return this.client.close();
    this.parent.#children.delete(this);
    const { targetId } = infoOf(this.subject);
    this.parent.emit('Target.detachedFromTarget', { sessionId: this.id, targetId });
  }

  discover(discovery?: { filter?: Filter }): void {
    const isNew = !this.#discovery;
    this.#discovery = discovery;
    if (isNew) this.#tell('Target.targetCreated', this.subjects);
  }

  setAutoAttach(request: Protocol.Target.SetAutoAttachRequest): void {
    this.#autoAttach = request.autoAttach ? request : undefined;
    for (const target of this.client.targets.all) this.#attachBelow(target);
  }

  /** The browser has tabs and pages below it, and a tab has its page. */
  #attachBelow(target: Target): void {
    const { subject: own } = this;
    for (const subject of this.#autoAttach ? subjectsOf(target) : []) {
      const isBelow =
        own.type === 'browser' ||
        (own.type === 'tab' && own.target === target && subject.type === 'page');
      const isSame = ({ subject: other }: Session) =>
        other.type === subject.type && other.target === target;
      if (isBelow && passes(subject, this.#autoAttach!.filter) && ![...this.#children].some(isSame))
        this.attach(subject, this.#autoAttach!.waitForDebuggerOnStart);
    }
  }

  #tell(method: string, subjects: Subject[]): void {
    for (const subject of this.#discovery ? subjects : []) {
      if (!passes(subject, this.#discovery!.filter)) continue;
      const targetInfo = infoOf(subject);
      const isGone = method === 'Target.targetDestroyed';
      this.emit(method, isGone ? { targetId: targetInfo.targetId } : { targetInfo });
    }
  }

  #created(target: Target): void {
    for (const [method, params] of this.#forEveryPage.get(target.context) ?? [])
      this.ask(target, method, params).catch(() => {});
    this.#tell('Target.targetCreated', subjectsOf(target));
    this.#attachBelow(target);
  }

  #changed(target: Target): void {
    this.#tell('Target.targetInfoChanged', subjectsOf(target));
  }

  #destroyed(target: Target): void {
    if (this.subject.target === target) {
      if (!this.parent) this.emit('Inspector.detached', { reason: 'target_closed' });
      return this.detach();
    }
    for (const child of this.#children) if (child.subject.target === target) child.detach();
    const page = this.#pages.get(target);
    if (page) target.detach(page);
    this.#pages.delete(target);
    this.#tell('Target.targetDestroyed', subjectsOf(target));
  }
}
