// `rvst dev`: Vite runs here and the app in a child process, joined by a pipe and by no socket.
import { fork } from 'node:child_process';
import { Console } from 'node:console';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { ResolvedConfig } from 'vite';
import type { Project } from '../dev/app.ts';
import { PipeChannel } from '../dev/channel.ts';
import { hotClient } from '../dev/hot-client.ts';
import { HttpServer } from '../dev/http-server.ts';
import { saves } from '../dev/saves.ts';
import { Failure, messageOf } from '../errors.ts';
import { type Config, configFrom, oneOf, parse, SHARED_FLAGS, splitArguments } from '../flags.ts';
import { projectVite } from './build.ts';

const ENTRIES = ['index.html', 'src/entry.ts', 'src/entry.js', 'src/main.ts', 'src/main.js'];
const FLAGS = {
  ...SHARED_FLAGS,
  mode: { type: 'string' },
  inspect: { type: 'boolean' },
  harness: { type: 'boolean' },
  headless: { type: 'boolean' },
} as const;

function projectOf({ root, publicDir, build, plugins, server }: ResolvedConfig): Project {
  const rendersPages = plugins.some(({ name }) => name.startsWith('vite-plugin-sveltekit'));
  const named = build.lib && typeof build.lib.entry === 'string' ? [build.lib.entry] : [];
  // The runtime gives a bundle every address that names no file, so SvelteKit's pages pass for one.
  const entry = rendersPages
    ? path.join(root, '@sveltekit')
    : [...named, ...ENTRIES].map((name) => path.resolve(root, name)).find(existsSync);
  if (!entry) throw new Failure(`found none of ${ENTRIES.join(', ')} in ${root}`);
  const api = plugins.find((plugin) => plugin.name === 'rvst')?.api as
    { manifest(): object } | undefined;
  const folders = [root, ...server.fs.allow].filter(existsSync);
  return {
    root,
    public: existsSync(publicDir) ? publicDir : undefined,
    folders,
    rendersPages,
    entry: path.relative(root, entry).replaceAll(path.sep, '/'),
    manifest: api?.manifest() ?? {},
  };
}

/** Standard output is the app's, for the harness's replies or its picture, yet plugins print there. */
function sendOutputTo(log: Writable): void {
  globalThis.console = new Console(log);
  process.stdout.write = log.write.bind(log);
}

export async function dev(args: string[]): Promise<void> {
  const [own, appArguments] = splitArguments(args);
  const { values } = parse(own, FLAGS, 0);
  oneOf('the engine of `rvst dev`', values.engine, ['node']);
  const config: Config = {
    ...configFrom(values),
    headless: values.headless,
    control: values.harness ? 'harness' : undefined,
  };
  const vite = await projectVite();
  const channel = new PipeChannel();
  const http = new HttpServer();
  sendOutputTo(config.terminal ? channel.logThroughApp() : process.stderr);
  const server = await vite
    .createServer({
      mode: values.mode,
      appType: 'custom',
      customLogger: vite.createLogger('info', { console, allowClearScreen: false }),
      server: { middlewareMode: { server: http.server }, ws: false },
      plugins: [hotClient(), saves(), http.plugin()],
      environments: {
        client: {
          dev: {
            moduleRunnerTransform: true,
            createEnvironment: (name, resolved) =>
              new vite.DevEnvironment(name, resolved, {
                hot: true,
                transport: channel.transport(),
              }),
          },
        },
      },
    })
    .catch((error: unknown) =>
      Promise.reject(new Failure(stripVTControlCharacters(messageOf(error)))),
    );

  const execArgv = [
    '--experimental-vm-modules',
    '--disable-warning=ExperimentalWarning',
    ...(values.inspect ? ['--inspect'] : []),
  ];
  const child = fork(
    path.join(__dirname, 'dev-app.cjs'),
    [JSON.stringify([projectOf(server.config), config]), ...appArguments],
    { execArgv },
  );
  channel.join(child, http.accept);
  let isInterrupted = false;
  child.on('exit', (code) => process.exit(code ?? (isInterrupted ? 0 : 1)));
  // The app ends itself on any of these, and when its pipe closes, so that it gets `pagehide`.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => (isInterrupted = child.kill(signal)));
}
