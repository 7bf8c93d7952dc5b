// `__rvst.invoke`, which calls the app's own Rust commands.
import { beginSaving } from '../base/loop/work.ts';
import { Commands, type Rejection } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';

type Outcome = { Ok: unknown } | { Err: Rejection };

const waiting = new Map<number, (outcome: Outcome) => void>();
let lastId = 0;

export async function invoke<T>(name: string, args?: unknown): Promise<T> {
  const id = ++lastId;
  call(Commands.invoke, id, `${name}`, args ?? null);
  const outcome = await new Promise<Outcome>((resolve) => waiting.set(id, resolve)).finally(
    beginSaving(),
  );
  if ('Ok' in outcome) return outcome.Ok as T;
  throw Object.assign(new Error(outcome.Err.message), { code: outcome.Err.code });
}

onMessage('invoked', ([id, outcome]) => {
  waiting.get(id)?.(outcome);
  waiting.delete(id);
});
