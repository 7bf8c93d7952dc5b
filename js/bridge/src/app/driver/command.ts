// A harness command, and the checks on its arguments.

export type Command = { cmd: string } & Record<string, unknown>;
export type Reply = Record<string, unknown>;
export type Handler = (command: Command) => Reply | Promise<Reply>;

/** A command that cannot be carried out. Its message is the whole reply. */
export class CommandError extends Error {}

type Args = Record<string, unknown>;

export function numberArg(args: Args, name: string, fallback?: number): number {
  const value = args[name] ?? fallback;
  if (typeof value !== 'number') throw new CommandError(`"${name}" must be a number`);
  return value;
}

export function integerArg(
  args: Args,
  name: string,
  least: number,
  most: number,
  fallback?: number,
) {
  const value = numberArg(args, name, fallback);
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new CommandError(`"${name}" must be a whole number from ${least} to ${most}`);
  }
  return value;
}

export function textArg(args: Args, name: string): string {
  const value = args[name];
  if (typeof value !== 'string') throw new CommandError(`"${name}" must be a string`);
  return value;
}

/** The place of an argument among its allowed values, of which the first is the default. */
export function choiceArg(args: Args, name: string, choices: string[]): number {
  const index = choices.indexOf((args[name] ?? choices[0]) as string);
  if (index < 0) throw new CommandError(`"${name}" must be one of: ${choices.join(', ')}`);
  return index;
}
