// Reads the command line, and the flags that all commands which run an app share.
import path from 'node:path';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { messageOf, UsageError } from './errors.ts';

type Options = NonNullable<ParseArgsConfig['options']>;

export const SHARED_FLAGS = {
  size: { type: 'string' },
  scale: { type: 'string' },
  'color-scheme': { type: 'string' },
  engine: { type: 'string' },
  runtime: { type: 'string' },
  renderer: { type: 'string' },
  clock: { type: 'string' },
  'data-dir': { type: 'string' },
  trace: { type: 'string' },
  terminal: { type: 'boolean' },
  'memory-limit': { type: 'string' },
  'time-limit': { type: 'string' },
} as const satisfies Options;

/** For the commands whose app stays open. */
export const DEBUGGING_FLAG = { 'remote-debugging-port': { type: 'string' } } as const;

export function debuggingPortOf(flags: { 'remote-debugging-port'?: string; engine?: string }) {
  const given = flags['remote-debugging-port'];
  const port = numberIn('--remote-debugging-port', given, 0, 65_535);
  if (port === undefined) return undefined;
  if (!Number.isInteger(port))
    throw new UsageError(`--remote-debugging-port is a whole number, not '${given}'`);
  if (flags.engine === 'sandbox')
    throw new UsageError('the sandbox cannot have a --remote-debugging-port');
  return port;
}

export type SharedFlags = {
  [Name in keyof typeof SHARED_FLAGS]?: Name extends 'terminal' ? boolean : string;
};

export function parse<const T extends Options>(
  args: string[],
  options: T,
  mostPositionals: number,
) {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const cause = messageOf(error).replace(/\. To specify a positional.*/s, '');
    throw new UsageError(cause.replace(/^\w/, (letter) => letter.toLowerCase()));
  }
  const extra = parsed.positionals[mostPositionals];
  if (extra !== undefined) throw new UsageError(`unexpected argument '${extra}'`);
  return parsed;
}

/** Parts a command line into RVST's own arguments and, after `--`, the app's. */
export function splitArguments(args: string[]): [own: string[], apps: string[]] {
  const at = args.indexOf('--');
  return at < 0 ? [args, []] : [args.slice(0, at), args.slice(at + 1)];
}

/** Leaves `process.argv` with the app's arguments alone, as in a package, and returns the others. */
export function takeOwnArguments(args: string[]): string[] {
  const [own, apps] = splitArguments(args);
  process.argv.splice(2, Infinity, ...apps);
  return own;
}

export function oneOf<const T extends string>(
  name: string,
  value: string | undefined,
  choices: readonly T[],
) {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw new UsageError(`${name} is one of ${choices.join(', ')}, not '${value}'`);
}

export function numberIn(name: string, value: string | undefined, least: number, most: number) {
  if (value === undefined) return undefined;
  const number = value.trim() === '' ? NaN : Number(value);
  if (number >= least && number <= most) return number;
  throw new UsageError(`${name} is a number from ${least} to ${most}, not '${value}'`);
}

export const settleOf = (value: string | undefined) =>
  numberIn('--settle', value, 0, 86_400_000) ?? 1000;

const MAX_SIDE = 16_384;

function sizeOf(value: string | undefined): [number, number] | undefined {
  if (value === undefined) return undefined;
  const [, width = 0, height = 0] = (/^(\d+)[xX×](\d+)$/.exec(value) ?? []).map(Number);
  if ([width, height].every((side) => side >= 1 && side <= MAX_SIDE)) return [width, height];
  throw new UsageError(
    `--size is WIDTHxHEIGHT, as in 800x600, each up to ${MAX_SIDE}, not '${value}'`,
  );
}

/** The shared flags in the shape of `rvst_runtime::Config`, with the sandbox's limits. */
export function configFrom(flags: SharedFlags & { settle?: string }) {
  const clock = oneOf('--clock', flags.clock, ['real', 'virtual']);
  return {
    size: sizeOf(flags.size),
    scale: numberIn('--scale', flags.scale, 0.25, 8),
    colorScheme: oneOf('--color-scheme', flags['color-scheme'], ['light', 'dark']),
    engine: oneOf('--engine', flags.engine, ['node', 'quickjs', 'sandbox']),
    runtime: flags.runtime,
    renderer: oneOf('--renderer', flags.renderer, ['auto', 'gpu', 'cpu']),
    clock,
    terminal: flags.terminal ? { clock, settle: settleOf(flags.settle) } : undefined,
    dataDir: flags['data-dir'] && path.resolve(flags['data-dir']),
    trace: flags.trace && path.resolve(flags.trace),
    limits: {
      megabytes: numberIn('--memory-limit', flags['memory-limit'], 16, 2000) ?? 512,
      seconds: numberIn('--time-limit', flags['time-limit'], 0.1, 86_400) ?? 10,
    },
  };
}

export type Config = ReturnType<typeof configFrom> & {
  /** The app's own Rust program, found and checked, and its arguments. */
  program?: [file: string, args: string[]];
  /** The app's own arguments. */
  args?: string[];
  packaged?: boolean;
  /** The packaged program that has started this Node. */
  launcher?: string;
  headless?: boolean;
  startsBlank?: boolean;
  /** Read by `launch` and `rvst dev`, and never in a package. */
  debuggingPort?: number;
  control?: 'harness' | { once: { settle: number; command: object; print: string } };
};

/** Whether stdout should have colour, by https://no-color.org and FORCE_COLOR. */
export function wantsColor(): boolean {
  if (process.env.NO_COLOR) return false;
  const forced = process.env.FORCE_COLOR;
  if (forced !== undefined) return forced !== '0';
  return process.env.TERM !== 'dumb' && process.getBuiltinModule('node:tty').isatty(1);
}
