// `rvst dev`: Vite runs here and the app in a child process, joined by pipes and by no socket.
import { spawn } from 'node:child_process';
import { Console } from 'node:console';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { PipeChannel } from '../dev/channel.ts';
import { hotClient } from '../dev/hot-client.ts';
import { HttpServer } from '../dev/http-server.ts';
import { linkedSheets } from '../dev/markup.ts';
import { projectOf } from '../dev/project.ts';
import { answerer } from '../dev/questions.ts';
import { saves } from '../dev/saves.ts';
import { withManifest } from '../built-app.ts';
import { Failure, messageOf } from '../errors.ts';
import {
  type Config,
  configFrom,
  DEBUGGING_FLAG,
  debuggingPortOf,
  oneOf,
  parse,
  SHARED_FLAGS,
  splitArguments,
} from '../flags.ts';
import { projectVite } from './build.ts';

const FLAGS = {
  ...SHARED_FLAGS,
  ...DEBUGGING_FLAG,
  mode: { type: 'string' },
  inspect: { type: 'boolean' },
  harness: { type: 'boolean' },
  headless: { type: 'boolean' },
} as const;

/** Standard output is the app's, for the harness's replies or its picture, yet plugins print there. */
function sendOutputTo(log: Writable): void {
  globalThis.console = new Console(log);
  process.stdout.write = log.write.bind(log);
}

export async function dev(args: string[]): Promise<void> {
  const [own, appArguments] = splitArguments(args);
  const { values } = parse(own, FLAGS, 0);
  oneOf('the engine of `rvst dev`', values.engine, ['node', 'quickjs']);
  if (values.inspect)
    values.engine = oneOf('with --inspect, the engine', values.engine, ['node']) ?? 'node';
  const config: Config = {
    ...configFrom(values),
    debuggingPort: debuggingPortOf(values),
    args: appArguments,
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
      plugins: [hotClient(), saves(), linkedSheets(), http.plugin()],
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
  const project = projectOf(server.config);
  const settled = withManifest(config, project.manifest, project.root, appArguments);
  const script = path.join(__dirname, 'dev-app.cjs');
  const child = spawn(
    process.execPath,
    [...execArgv, script, JSON.stringify([project, settled]), ...appArguments],
    { stdio: ['inherit', 'inherit', 'inherit', 'pipe', 'pipe'] },
  );
  const [toApp, fromApp] = child.stdio.slice(3) as [Writable, Readable];
  channel.join(toApp, fromApp, http, answerer(server, project, http));
  let isInterrupted = false;
  child.on('exit', (code) => process.exit(code ?? (isInterrupted ? 0 : 1)));
  // The app ends itself on any of these, and when its pipe closes, so that it gets `pagehide`.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => (isInterrupted = child.kill(signal)));
}
