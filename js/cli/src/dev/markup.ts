// Puts a page's file through Vite's plugins, as a build would.
import { statSync } from 'node:fs';
import path from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';

export const isFile = (file: string): boolean => {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
};

export async function transformMarkup(
  server: ViteDevServer,
  url: string,
  markup: string,
  entry: string,
): Promise<string> {
  const { root, publicDir } = server.config;
  const { pathname, search } = new URL(url);
  const name = decodeURIComponent(pathname);
  const names = [name, `${name}.html`, path.posix.join(name, 'index.html')];
  const within = (folder: string) =>
    names.find((each) => /\.html?$/i.test(each) && isFile(path.join(folder, each)));
  const own = within(root);
  if (!own && publicDir && within(publicDir)) return markup;
  return server.transformIndexHtml(encodeURI(own ?? `/${entry}`), markup, pathname + search);
}

const COMMENT_OR_LINK = /<!--[^]*?-->|<link\b(?:"[^"]*"|'[^']*'|[^>"'])*>/gi;
const ATTRIBUTE = /([\w-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;

/** A build imports the sheets that a page links to, so that Sass, Tailwind and the rest see them. */
export function linkedSheets(): Plugin {
  return {
    name: 'rvst:linked-sheets',
    transformIndexHtml: {
      order: 'pre',
      handler: (markup, { filename, server }) =>
        markup.replace(COMMENT_OR_LINK, (tag) => {
          const pairs = [...tag.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [
            name!.toLowerCase(),
            values.join(''),
          ]);
          const { rel, href = '', ...others } = Object.fromEntries(pairs) as Record<string, string>;
          const isPlain = !['media', 'disabled', 'vite-ignore'].some((name) => name in others);
          if (tag.startsWith('<!') || rel !== 'stylesheet' || !isPlain) return tag;
          const folder = href.startsWith('/') ? server!.config.root : path.dirname(filename);
          if (!isFile(path.join(folder, href))) return tag;
          const specifier = href.startsWith('/') ? href : `./${href}`;
          return `<script type="module">import ${JSON.stringify(specifier)}</script>`;
        }),
    },
  };
}
