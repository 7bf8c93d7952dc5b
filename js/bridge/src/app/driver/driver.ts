// Serves harness commands, one at a time, once the app has mounted.
import { describeError } from '../reporting.ts';
import { settings } from '../../host/host.ts';
import { Harness, View } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { ACTIONS } from './actions.ts';
import { type Command, CommandError, type Reply } from './command.ts';
import { CONTROLS, installControls } from './controls.ts';
import { DESKTOP } from './desktop.ts';
import { withEffects } from './effects.ts';
import { QUERIES } from './queries.ts';
import { inTerminal } from './screen.ts';
import { awaitLoads, inTask, beginCommand, passTime, settle, UnloadedError } from './waiting.ts';
import { isWindingDown } from '../../base/loop/realm.ts';
import { saving } from '../../base/loop/work.ts';

const MOUNT_TIMEOUT_MS = 10_000;
const PICTURE_ROUNDS = 4;

let ready: Promise<void> | undefined;

async function run(command: Command): Promise<Reply> {
  const { cmd } = command;
  const own = settings.terminal && (await inTerminal(command));
  if (own) return own;
  if (Object.hasOwn(ACTIONS, cmd)) return withEffects(command, ACTIONS[cmd]!);
  if (Object.hasOwn(CONTROLS, cmd)) return CONTROLS[cmd]!(command);
  if (Object.hasOwn(DESKTOP, cmd)) return DESKTOP[cmd]!(command);
  if (Object.hasOwn(QUERIES, cmd)) {
    await settle();
    if (cmd === 'screenshot' || cmd === 'compare_pixels') await awaitPictures();
    return inTask(() => QUERIES[cmd]!(command));
  }
  const known = [
    ...Object.keys({ ...ACTIONS, ...CONTROLS, ...DESKTOP, ...QUERIES }),
    'cancel',
    'close',
    'use_window',
    'windows',
  ].sort();
  throw new CommandError(
    `unknown command ${JSON.stringify(cmd)}; the commands are ${known.join(', ')}`,
  );
}

/** Painting is what starts a picture's loading, then its decoding, and that of what it pushes into view. */
async function awaitPictures(): Promise<void> {
  for (let round = 0; round < PICTURE_ROUNDS; round++) {
    query(View.paint);
    if (round > 0 && call(Harness.pendingWork) === 0) return;
    await awaitLoads();
    await settle();
  }
}

/** A mount may wait for a timer, which under a virtual clock needs time to be let pass. */
async function prepare(mounted: Promise<void>): Promise<void> {
  let isMounted = false;
  installControls();
  const signal = mounted.then(() => (isMounted = true));
  await passTime(MOUNT_TIMEOUT_MS, () => isMounted, signal);
  await settle();
}

/** The reply to a command, unless the page has gone and left the command to the next one. */
async function replyTo(command: Command, mounted: Promise<void>): Promise<Reply | void> {
  try {
    await (ready ??= prepare(mounted));
    if (isWindingDown()) return call(Harness.handOn, null);
    return { ok: true, ...(await run(command)) };
  } catch (error) {
    if (error instanceof UnloadedError && command.cmd === 'wait') {
      const field = command.for === undefined ? 'ms' : 'timeout_ms';
      return call(Harness.handOn, [field, error.left]);
    }
    return {
      ok: false,
      error: error instanceof CommandError ? error.message : describeError(error),
    };
  }
}

/** Serves the command that waits for this window, and adds the app's errors since the last reply. */
export async function answer(mounted: Promise<void>, errors: string[]): Promise<void> {
  const command = isWindingDown() ? null : (call(Harness.take) as Command | null);
  if (!command) return;
  beginCommand();
  // A click that closes the window is still answered.
  const release = saving.begin();
  const reply = await replyTo(command, mounted);
  if (reply && errors.length > 0) reply.errors = errors.splice(0);
  if (reply) call(Harness.reply, reply);
  release();
}
