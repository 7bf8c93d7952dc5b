// Calls that Rust answers later, with a `settled` message.
import { beginWork } from '../../base/loop/work.ts';
import { toError } from '../../host/errors.ts';
import type { CallError } from '../../host/protocol/index.ts';
import { onMessage } from '../../host/services.ts';

type Outcome = { Ok: string | null } | { Err: CallError };

const waiting = new Map<number, (outcome: Outcome) => void>();
let lastJob = 0;

export interface Settled {
  job: number;
  answer: string | null;
}

/** `hold` marks the work that the job counts as, and returns the function that ends it. */
export async function runJob(start: (job: number) => void, hold = beginWork): Promise<Settled> {
  const job = ++lastJob;
  start(job);
  const outcome = await new Promise<Outcome>((resolve) => waiting.set(job, resolve)).finally(
    hold(),
  );
  if ('Err' in outcome) throw toError(outcome.Err);
  return { job, answer: outcome.Ok };
}

/** For a job that waits for the user, which nothing else may wait for. */
export const unheld = () => () => {};

onMessage('settled', ([job, outcome]) => {
  waiting.get(job)?.(outcome);
  waiting.delete(job);
});
