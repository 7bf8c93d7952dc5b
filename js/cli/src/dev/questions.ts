// Answers what the app asks of `rvst dev` and waits for.
import type { ViteDevServer } from 'vite';
import type { Head, Problem, Questions } from '../../../bridge/src/host/dev-protocol.ts';
import { messageOf } from '../errors.ts';
import { explain } from './explain.ts';
import type { HttpServer } from './http-server.ts';
import { transformMarkup } from './markup.ts';
import type { Project } from './project.ts';
import { bundleRunner, standInFor } from './runner.ts';

export type Question = { ask: keyof Questions };

type Answers = {
  [Name in keyof Questions]: (
    fields: Parameters<Questions[Name]>[0],
  ) => Promise<ReturnType<Questions[Name]>>;
};

const MAX_REDIRECTS = 20;

/** A redirect to another origin is answered with that address, which the runtime then loads. */
async function download(http: HttpServer, url: string, hops = 0): Promise<string | null> {
  let head: Head | undefined;
  const chunks = [];
  for await (const part of http.respond({ url, method: 'GET', headers: [['accept', '*/*']] })) {
    if (part.error !== undefined) return null;
    head ??= part.head;
    chunks.push(Buffer.from(part.bytes ?? '', 'base64'));
  }
  const { location, 'content-type': type = '' } = Object.fromEntries(head?.headers ?? []);
  if (!head || head.status >= 400 || hops > MAX_REDIRECTS) return null;
  if (head.status < 300 || !location)
    return `data:${type.replace(/[,#].*/, '')};base64,${Buffer.concat(chunks).toString('base64')}`;
  const next = new URL(location, url);
  if (next.origin === new URL(url).origin) return download(http, next.href, hops + 1);
  return /^https?:$/.test(next.protocol) ? next.href : null;
}

export function answerer(server: ViteDevServer, project: Project, http: HttpServer) {
  const { root, entry, rendersPages } = project;
  const runner = bundleRunner(root);
  const answers: Answers = {
    project: async () => ({ entry, rendersPages, socketRelay: await http.socketRelay() }),
    runner: () => runner,
    markup: ({ url, markup }) =>
      transformMarkup(server, url, markup, entry).catch((error: unknown) => {
        const { stack, id, frame, loc } = Object(error) as Problem;
        return { message: messageOf(error), stack, id, frame, loc };
      }),
    explain: async ({ problem }) => explain(problem, root),
    module: ({ url }) => standInFor(server, url),
    resource: ({ url }) => download(http, url),
  };
  return (question: Question): Promise<unknown> =>
    answers[question.ask](question as never).catch((error: unknown) =>
      server.config.logger.error(messageOf(error)),
    );
}
