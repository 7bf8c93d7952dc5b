// `rvst test`: starts, lists and ends harnesses.
import { addon } from '../addon.ts';
import { Failure, UsageError } from '../errors.ts';
import {
  configFrom,
  DEBUGGING_FLAG,
  debuggingPortOf,
  parse,
  SHARED_FLAGS,
  takeOwnArguments,
} from '../flags.ts';
import { launch } from '../hosts/launch.ts';

const PREFIX = 'rvst-test-';

export async function test([action, ...args]: string[]): Promise<void> {
  if (action === 'launch') {
    const flags = { ...SHARED_FLAGS, ...DEBUGGING_FLAG, headless: { type: 'boolean' } } as const;
    const { values, positionals } = parse(takeOwnArguments(args), flags, 2);
    await launch(positionals, {
      ...configFrom(values),
      debuggingPort: debuggingPortOf(values),
      args: process.argv.slice(2),
      headless: values.headless,
      control: 'harness',
    });
  } else if (action === 'list') {
    parse(args, {}, 0);
    for (const pid of addon().runningHarnesses()) console.log(`${PREFIX}${pid}`);
  } else if (action === 'kill') {
    kill(parse(args, {}, 1).positionals[0]);
  } else {
    throw new UsageError('`rvst test` is followed by launch, list or kill');
  }
}

function kill(id: string | undefined): void {
  if (id === undefined) throw new UsageError('`rvst test kill` needs an id from `rvst test list`');
  const pid = addon()
    .runningHarnesses()
    .find((each) => id === `${PREFIX}${each}` || id === `${each}`);
  if (pid === undefined)
    throw new Failure(`no harness named ${id} is running; see \`rvst test list\``);
  process.kill(pid);
}
