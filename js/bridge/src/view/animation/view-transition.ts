// `document.startViewTransition`. The engine takes the pictures, and CSS animates them.
// https://drafts.csswg.org/css-view-transitions-1/#algorithms
/// <reference lib="es2024.promise" />
import { DOMException } from '../../base/exception.ts';
import { onFrame, requestFrame, requestNextFrame } from '../../base/loop/frames.ts';
import { cancelTask, queueTask } from '../../base/loop/tasks.ts';
import { illegalConstructor } from '../../base/webidl.ts';
import { document } from '../../dom/document.ts';
import { ViewTransitions } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { setHiddenAttribute } from '../../dom/hidden-attributes.ts';
import { animationsOf } from './web-animations.ts';

type Update = () => unknown;
export type TransitionInit =
  Update | { update?: Update | null; types?: Iterable<string> | null } | null;

/** How long the old picture may be held while the page changes, as in Chromium. */
const PATIENCE_MS = 4000;

const ignore = () => {};
const duplicate = () =>
  new DOMException('Two elements have the same view-transition-name.', 'InvalidStateError');

let active: Run | null = null;

/** Tells the style engine which types the running transition has, or that none runs. */
function showTypes(): void {
  const root = document.documentElement;
  const types = [...(active?.types ?? [])].filter((type) => !/^(none$|-ua-)/i.test(type));
  if (root) setHiddenAttribute(root, 'transition-types', active && ['', ...types].join('\n'));
}

export class ViewTransitionTypeSet extends Set<string> {
  override add(type: string): this {
    super.add(String(type));
    showTypes();
    return this;
  }

  override delete(type: string): boolean {
    const had = super.delete(String(type));
    showTypes();
    return had;
  }

  override clear(): void {
    super.clear();
    showTypes();
  }
}

class Run {
  readonly types = new ViewTransitionTypeSet();
  readonly updated = Promise.withResolvers<void>();
  readonly ready = Promise.withResolvers<void>();
  readonly finished = Promise.withResolvers<void>();
  readonly transition = new ViewTransition(this);
  /** How many promises it must outlast. */
  holds = 0;
  #update: Update | null;
  #phase: 'waiting' | 'updating' | 'animating' = 'waiting';

  constructor(update: Update) {
    this.#update = update;
    // A failed update is reported once, through `finished`.
    this.ready.promise.catch(ignore);
  }

  /** Takes the next step, at the end of a frame. */
  advance(): void {
    if (this.#phase === 'waiting') {
      this.#phase = 'updating';
      if (query(ViewTransitions.captureOld)) queueTask(() => this.#change());
      else this.skip(duplicate());
    } else if (this.#phase === 'animating' && this.holds === 0 && !isMoving()) {
      this.#end();
    }
  }

  skip(reason: unknown): void {
    if (active !== this) return;
    this.ready.reject(reason);
    queueTask(() => this.#change());
    this.#end();
  }

  #change(): void {
    const update = this.#update;
    if (!update) return;
    this.#update = null;
    const timer = queueTask(
      () => this.skip(new DOMException('The update took too long.', 'TimeoutError')),
      PATIENCE_MS,
    );
    const outcome = new Promise((resolve) => resolve(update())).finally(() => cancelTask(timer));
    outcome.then(
      () => {
        this.updated.resolve();
        if (active === this) this.#animate();
      },
      (error: unknown) => {
        this.updated.reject(error);
        this.skip(error);
      },
    );
  }

  #animate(): void {
    if (!query(ViewTransitions.captureNew)) return this.skip(duplicate());
    this.#phase = 'animating';
    this.ready.resolve();
    requestFrame();
  }

  #end(): void {
    active = null;
    showTypes();
    call(ViewTransitions.end);
    this.finished.resolve(this.updated.promise);
    requestNextFrame();
  }
}

function isMoving(): boolean {
  return animationsOf(document, true).some(
    ({ effect, playState }) =>
      effect?.pseudoElement?.startsWith('::view-transition') &&
      (playState === 'running' || playState === 'paused'),
  );
}

export class ViewTransition {
  readonly #run: Run;

  constructor(run: Run) {
    if (!(run instanceof Run)) illegalConstructor();
    this.#run = run;
  }

  get updateCallbackDone(): Promise<void> {
    return this.#run.updated.promise;
  }

  get ready(): Promise<void> {
    return this.#run.ready.promise;
  }

  get finished(): Promise<void> {
    return this.#run.finished.promise;
  }

  get types(): ViewTransitionTypeSet {
    return this.#run.types;
  }

  waitUntil(promise: unknown): void {
    const release = () => {
      this.#run.holds--;
      requestNextFrame();
    };
    this.#run.holds++;
    Promise.resolve(promise).then(release, release);
  }

  skipTransition(): void {
    this.#run.skip(new DOMException('The transition was skipped.', 'AbortError'));
  }
}

export function startViewTransition(init?: TransitionInit): ViewTransition {
  const update = (typeof init === 'function' ? init : init?.update) ?? ignore;
  if (typeof update !== 'function') throw new TypeError('The update must be a function.');
  const types = [...((typeof init === 'object' && init?.types) || [])];
  active?.skip(new DOMException('Another transition has started.', 'AbortError'));
  active = new Run(update);
  for (const type of types) active.types.add(type);
  showTypes();
  requestNextFrame();
  return active.transition;
}

onFrame('intersectionObservers', () => active?.advance());
