// Serves harness commands, one at a time, once the app has mounted.
import { describeError } from '../app/reporting.ts';
import { call, onMessage } from '../host/services.ts';
import { onUncaught } from '../loop/errors.ts';
import { ACTIONS } from './actions.ts';
import { type Command, Refusal, type Reply } from './command.ts';
import { CONTROLS, installControls } from './controls.ts';
import { withEffects } from './effects.ts';
import { QUESTIONS } from './questions.ts';
import { awaitLoads, inTask, installWaiting, passTime, settle } from './waiting.ts';

const MAX_ERRORS = 100;
const MOUNT_TIMEOUT_MS = 10_000;

const errors: string[] = [];

async function run(command: Command): Promise<Reply> {
  const { cmd } = command;
  if (Object.hasOwn(ACTIONS, cmd)) return withEffects(command, ACTIONS[cmd]!);
  if (Object.hasOwn(CONTROLS, cmd)) return CONTROLS[cmd]!(command);
  if (Object.hasOwn(QUESTIONS, cmd)) {
    await settle();
    if (cmd === 'screenshot' || cmd === 'compare_pixels') await awaitPictures();
    return inTask(() => QUESTIONS[cmd]!(command));
  }
  const known = [...Object.keys({ ...ACTIONS, ...CONTROLS, ...QUESTIONS }), 'close'].sort();
  throw new Refusal(`unknown command ${JSON.stringify(cmd)}; the commands are ${known.join(', ')}`);
}

/** Painting is what starts the loading of backgrounds. */
async function awaitPictures(): Promise<void> {
  call('view', 'paint');
  await awaitLoads();
  await settle();
}

async function answer(command: Command, ready: Promise<void>): Promise<void> {
  let reply: Reply;
  try {
    await ready;
    reply = { ok: true, ...(await run(command)) };
  } catch (error) {
    reply = { ok: false, error: error instanceof Refusal ? error.message : describeError(error) };
  }
  if (errors.length > 0) reply.errors = errors.splice(0);
  call('runtime', 'reply', { reply });
}

export function installDriver(mounted: Promise<void>): void {
  let isMounted = false;
  void mounted.then(() => (isMounted = true));
  onUncaught((error) => errors.length < MAX_ERRORS && errors.push(describeError(error)));

  /** A mount may wait for a timer, which under a virtual clock needs time to be let pass. */
  const prepare = async () => {
    installWaiting();
    installControls();
    await passTime(MOUNT_TIMEOUT_MS, () => isMounted, mounted);
    await settle();
  };
  let ready: Promise<void> | undefined;
  onMessage<Command>('command', (command) => void answer(command, (ready ??= prepare())));
}
