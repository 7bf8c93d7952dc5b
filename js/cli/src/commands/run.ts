// `rvst run`: opens an app in a window, or in the terminal.
import {
  configFrom,
  DEBUGGING_FLAG,
  debuggingPortOf,
  parse,
  SHARED_FLAGS,
  takeOwnArguments,
} from '../flags.ts';
import { launch } from '../hosts/launch.ts';

export function run(args: string[]): Promise<void> {
  const { values, positionals } = parse(
    takeOwnArguments(args),
    { ...SHARED_FLAGS, ...DEBUGGING_FLAG, settle: { type: 'string' } },
    2,
  );
  return launch(positionals, {
    ...configFrom(values),
    debuggingPort: debuggingPortOf(values),
    args: process.argv.slice(2),
  });
}
