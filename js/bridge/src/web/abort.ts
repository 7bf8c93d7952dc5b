// `AbortController` and its signal.
import { DOMException } from '../base/exception.ts';
import { expose } from '../base/webidl.ts';
import { fire } from '../base/events/dispatch.ts';
import { EventTarget } from '../base/events/event-target.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { queueTask } from '../base/loop/tasks.ts';

export class AbortSignal extends EventTarget {
  $_aborted = false;
  $_reason: unknown;

  get aborted(): boolean {
    return this.$_aborted;
  }

  get reason(): unknown {
    return this.$_reason;
  }

  throwIfAborted(): void {
    if (this.$_aborted) throw this.$_reason;
  }

  static abort(reason?: unknown): AbortSignal {
    return abort(new AbortSignal(), reason);
  }

  static timeout(delay: number): AbortSignal {
    const signal = new AbortSignal();
    queueTask(
      () => abort(signal, new DOMException('signal timed out', 'TimeoutError')),
      +delay || 0,
    );
    return signal;
  }

  static any(signals: Iterable<AbortSignal>): AbortSignal {
    const signal = new AbortSignal();
    for (const source of signals) {
      if (source.aborted) return abort(signal, source.reason);
      source.addEventListener('abort', () => abort(signal, source.reason), { signal });
    }
    return signal;
  }
}

function abort(signal: AbortSignal, reason: unknown): AbortSignal {
  if (signal.$_aborted) return signal;
  signal.$_aborted = true;
  signal.$_reason =
    reason === undefined
      ? new DOMException('signal is aborted without reason', 'AbortError')
      : reason;
  fire(signal, 'abort');
  return signal;
}

export class AbortController {
  readonly #signal = new AbortSignal();

  get signal(): AbortSignal {
    return this.#signal;
  }

  abort(reason?: unknown): void {
    abort(this.#signal, reason);
  }
}

export function installAbort(): void {
  defineHandlers(AbortSignal.prototype, 'abort');
  expose({ AbortController, AbortSignal });
}
