// The commands that steer the run itself: time, size, script and watching.
import { resize } from '../lifecycle.ts';
import { describeError } from '../reporting.ts';
import { idOf } from '../../dom/mirror.ts';
import { Node } from '../../dom/node.ts';
import { host, settings } from '../../host/host.ts';
import { type Choice, Dialogs, Harness, Window } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { describe } from '../../web/describe.ts';
import { viewport } from '../../view/viewport.ts';
import {
  type Command,
  type Handler,
  integerArg,
  numberArg,
  CommandError,
  textArg,
} from './command.ts';
import { inspect } from './queries.ts';
import { describeTarget, lookUp, type Target } from './targets.ts';
import {
  awaitLoads,
  inTask,
  passTime,
  passTimeUnlessCancelled,
  settle,
  exchangeMessages,
} from './waiting.ts';

const MAX_SIDE = 16_384;
const EVAL_TIMEOUT_MS = 30_000;
const RESIZE_TIMEOUT_MS = 2000;

function duration(command: Command, name: string, fallback?: number): number {
  const value = numberArg(command, name, fallback);
  if (value < 0) throw new CommandError(`"${name}" cannot be negative`);
  return value;
}

async function wait(command: Command) {
  if (command.for === undefined) {
    await passTimeUnlessCancelled(duration(command, 'ms'));
    await settle();
    await awaitLoads();
    return {};
  }
  const target = (typeof command.for === 'string' ? { text: command.for } : command.for) as Target;
  const timeout = duration(command, 'timeout_ms', 5000);
  const isShown = () => {
    const node = lookUp(target ?? {});
    return !!node && inspect({ cmd: 'assert_visible', node: idOf(node) }, []).pass === true;
  };
  if (!isShown()) await passTimeUnlessCancelled(timeout, isShown);
  if (!isShown())
    throw new CommandError(
      `nothing visible matched ${describeTarget(target)} within ${timeout} ms`,
    );
  return {};
}

/** What JSON cannot hold is written as the console would write it. */
function asJson(value: unknown): unknown {
  const replace = (_: string, item: unknown) =>
    item instanceof Node || item instanceof Error || typeof item === 'bigint'
      ? describe(item)
      : item;
  try {
    return JSON.parse(JSON.stringify(value, replace) ?? 'null');
  } catch {
    return describe(value);
  }
}

/** Braces around a whole script would be a block. As in a console, they are an object if they can be. */
function isObjectLiteral(source: string): boolean {
  if (!/^\s*\{[^]*\}\s*$/.test(source)) return false;
  try {
    return !!new Function(`return (${source}\n)`);
  } catch {
    return false;
  }
}

async function evaluate(command: Command) {
  const source = textArg(command, 'js');
  const timeout = duration(command, 'timeout_ms', EVAL_TIMEOUT_MS);
  const script = isObjectLiteral(source) ? `(${source}\n)` : source;
  let outcome: { value: unknown } | { error: unknown } | undefined;
  const finished = inTask(() => host.evaluate(script, 'eval')).then(
    (value) => (outcome = { value }),
    (error: unknown) => (outcome = { error }),
  );
  await passTimeUnlessCancelled(timeout, () => !!outcome, finished);
  if (!outcome) throw new CommandError(`the promise did not settle within ${timeout} ms`);
  if ('error' in outcome) throw new CommandError(describeError(outcome.error));
  const value = asJson(outcome.value);
  await exchangeMessages();
  return { value };
}

async function resizeTo(command: Command) {
  const most = Math.floor(MAX_SIDE / viewport.scale);
  const [width, height] = [
    integerArg(command, 'width', 1, most),
    integerArg(command, 'height', 1, most),
  ];
  if (settings.headless) resize({ ...viewport, width, height });
  else {
    call(Window.change, { setSize: { width, height } });
    await passTime(RESIZE_TIMEOUT_MS, () => viewport.width === width && viewport.height === height);
  }
  await settle();
  return { viewport_w: viewport.width, viewport_h: viewport.height };
}

let watching = false;

/** Sends what has changed since the last look, while a `watch` is on. */
export function reportWatched(): void {
  if (!watching) return;
  for (const change of inspect({ cmd: 'watch_changes' }).changes as object[]) {
    call(Harness.notify, { event: 'change', change });
  }
}

/** Queues the answer to the next dialog: paths, text, true or false, or null to cancel. */
function answerDialog({ answer = null }: Command) {
  const paths = [answer].flat();
  const isPaths = paths.every((path) => typeof path === 'string');
  if (!isPaths && answer !== null && typeof answer !== 'boolean')
    throw new CommandError('"answer" must be a path, a list of paths, text, true, false or null');
  call(Dialogs.answer, answer as Choice);
  return {};
}

export const CONTROLS: Record<string, Handler> = {
  answer_dialog: answerDialog,
  wait,
  eval: evaluate,
  resize: resizeTo,
  watch(command) {
    inspect(command);
    watching = true;
    return {};
  },
  watch_stop(command) {
    reportWatched();
    watching = false;
    return inspect(command, []);
  },
};

export function installControls(): void {
  onFrame('present', reportWatched);
}
