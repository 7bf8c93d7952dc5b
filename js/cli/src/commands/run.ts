// `rvst run`: opens an app in a window, or in the terminal.
import { configFrom, parse, SHARED_FLAGS, takeOwnArguments } from '../flags.ts';
import { launch } from '../hosts/launch.ts';

export function run(args: string[]): Promise<void> {
  const { values, positionals } = parse(
    takeOwnArguments(args),
    { ...SHARED_FLAGS, settle: { type: 'string' } },
    2,
  );
  return launch(positionals, { ...configFrom(values), args: process.argv.slice(2) });
}
