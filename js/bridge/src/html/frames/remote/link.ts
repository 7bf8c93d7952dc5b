// Lets a page and one of its frames use each other's objects, though each has a thread of its own.
//
// An object crosses as a number, and the other side holds a proxy that stands in for it. Each use of
// the proxy is a call that waits for its answer, and that serves the other side's calls meanwhile.
import { DOMException } from '../../../base/exception.ts';
import { queueTask } from '../../../base/loop/tasks.ts';
import { settings } from '../../../host/host.ts';
import { type FrameCall, Frames } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { frameHooks } from '../hooks.ts';
import { OPERATIONS } from './operations.ts';
import { Values, type Wire } from './values.ts';

type Operation = keyof typeof OPERATIONS;

type Note = { window: number } & (
  | { ask: number; operation: Operation; args: Wire[] }
  | { answer: number; threw: boolean; value: Wire }
  | { release: [id: number, count: number][] }
);

let lastAsk = 0;
/** The calls that wait, innermost last. An answer may come while a later call waits. */
const waiting: { ask: number; realm: number; answer?: Extract<Note, { answer: number }> }[] = [];
/** Calls from realms that nothing waits for, which must not run in the middle of a task. */
const deferred: FrameCall[] = [];

export const gone = () => new DOMException("The frame's page has gone.", 'InvalidStateError');

export class Link {
  readonly values: Values;
  hasEnded = false;

  /** `window` is what stands for the other side's global object, and `element` holds the frame. */
  constructor(
    readonly realm: number,
    readonly window: object,
    readonly element: object | null,
  ) {
    this.values = new Values(this, window);
  }

  #send(note: Partial<Note>): boolean {
    this.hasEnded ||= !call(Frames.reach, this.realm, { ...note, window: settings.window!.id });
    return !this.hasEnded;
  }

  release(counts: [number, number][]): void {
    this.#send({ release: counts });
  }

  /** Has the other side carry out an operation, and returns or throws as that does. */
  ask<T = unknown>(operation: Operation, ...given: unknown[]): T {
    const own: (typeof waiting)[number] = { ask: ++lastAsk, realm: this.realm };
    const args = given.map((each) => this.values.write(each));
    if (!this.#send({ ask: own.ask, operation, args })) throw gone();
    waiting.push(own);
    try {
      while (!own.answer) {
        const heard = call(Frames.hear, this.realm);
        if (!heard && !this.#send({ release: [] })) throw gone();
        if (!heard) throw new DOMException('The other page does not answer.', 'TimeoutError');
        if (waiting.some(({ realm }) => realm === heard.from)) take(heard);
        else if (deferred.push(heard) === 1) queueTask(serveCalls);
      }
    } finally {
      waiting.pop();
    }
    const value = this.values.read(own.answer.value);
    if (own.answer.threw) throw value;
    return value as T;
  }

  serve({ ask, operation, args }: Extract<Note, { ask: number }>): void {
    let threw = false;
    let value: unknown;
    try {
      const run = OPERATIONS[operation] as (this: Link, ...args: unknown[]) => unknown;
      value = run.apply(
        this,
        args.map((each) => this.values.read(each)),
      );
    } catch (error) {
      [threw, value] = [true, error];
    }
    this.#send({ answer: ask, threw, value: this.values.write(value) });
  }

  end(): void {
    this.hasEnded = true;
    this.values.clear();
  }
}

function take({ from, note: given }: FrameCall): void {
  const note = given as Note;
  if ('answer' in note) {
    const asker = waiting.find(({ ask }) => ask === note.answer);
    if (asker) asker.answer = note;
    return;
  }
  const link = frameHooks.linkToParent?.(from) ?? frameHooks.linkToFrame?.(from, note.window);
  if ('release' in note) link?.values.release(note.release);
  else if (link) link.serve(note);
  else call(Frames.reach, from, { answer: note.ask, threw: true, value: 'The frame has gone.' });
}

export function serveCalls(): void {
  for (let next; (next = deferred.shift() ?? call(Frames.hear, null));) take(next);
}
