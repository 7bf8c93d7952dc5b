// Picks the command. Each loads on demand, so that running an app starts quickly.
import { Failure, printable, UsageError } from './errors.ts';
import { splitArguments } from './flags.ts';
import { packageJson } from './installation.ts';

type Command = (args: string[]) => void | Promise<void>;

const inspect = () => import('./commands/inspect.ts');

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['create', async () => (await import('./commands/create.ts')).create],
  ['build', async () => (await import('./commands/build.ts')).build],
  ['dev', async () => (await import('./commands/dev.ts')).dev],
  ['mcp', async () => (await import('./commands/mcp.ts')).mcp],
  ['run', async () => (await import('./commands/run.ts')).run],
  ['package', async () => (await import('./commands/package.ts')).packageApp],
  ['release', async () => (await import('./commands/release.ts')).release],
  ['doctor', async () => (await import('./commands/doctor.ts')).doctor],
  ['test', async () => (await import('./commands/test.ts')).test],
  ['snapshot', async () => (await inspect()).snapshot],
  ['a11y', async () => (await inspect()).a11y],
  ['ascii', async () => (await inspect()).ascii],
  ['screenshot', async () => (await inspect()).screenshot],
  ['analyze', async () => (await inspect()).analyze],
]);

/** Rewrites the spellings that use a flag for the command, as in `rvst --ascii=structure`. */
function withCommandFirst(args: string[]): string[] {
  if (COMMANDS.has(args[0] ?? '')) return args;
  for (const [index, arg] of args.entries()) {
    const [, name, value] =
      /^--(snapshot|a11y|ascii|screenshot|analyze)(?:=(.*))?$/.exec(arg) ?? [];
    if (!name) continue;
    const flag = { ascii: ['--mode'], screenshot: ['--out'] }[name] ?? [];
    return [name, ...(value ? [...flag, value] : []), ...args.toSpliced(index, 1)];
  }
  return args.some((arg) => /^--filter(=|$)/.test(arg)) ? ['ascii', ...args] : args;
}

async function main(argv: string[]): Promise<void> {
  const [own] = splitArguments(argv);
  if (argv.length === 0 || argv[0] === 'help' || own.includes('--help') || own.includes('-h')) {
    return console.log((await import('./help.ts')).HELP);
  }
  if (argv[0] === '--version' || argv[0] === '-v') return console.log(packageJson().version);
  const [name = '', ...args] = withCommandFirst(argv);
  const load = COMMANDS.get(name);
  if (!load)
    throw new UsageError(`unknown ${name.startsWith('-') ? 'option' : 'command'} '${name}'`);
  const command = await load();
  await command(args);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof Failure)) throw error;
  const hint =
    error instanceof UsageError ? '\nRun `rvst --help` to see the commands and flags.' : '';
  process.stderr.write(`rvst: ${printable(error.message)}${hint}\n`, () =>
    process.exit(error.status),
  );
});
