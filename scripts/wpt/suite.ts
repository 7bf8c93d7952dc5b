// Reads a checkout of the Web Platform Tests: which tests it has, and what its server would answer.
// https://web-platform-tests.org/writing-tests/file-names.html
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { lookup } from 'mrmime';

export type Kind = 'harness' | 'ref';

export interface Reference {
  url: string;
  mustMatch: boolean;
  /** The most that a channel may differ by, and in how many pixels. */
  tolerance: [levels: number, pixels: number];
}

export interface Test {
  file: string;
  kind: Kind;
  url: string;
  references: Reference[];
}

const TEST_FILE = /\.(x?html?|xht|svg|(any|window)\.js)$/;
const SUPPORT = /(^|\/)(common|reference|resources|support|tools)\/|-(not)?ref\.\w+$/;
/** Tests that a person runs, that are not settled, or that only look for a crash. */
const OUT_OF_SCOPE =
  /crash|fuzz|security|tentative|manual|idlharness|[-/.]print[./]|\.(h2|optional|sub|worker)\./i;
/** Signs that a test needs WebDriver, the suite's own server or a second window. */
const NEEDS_HELP =
  /testdriver|\.py\b|get[-_]host[-_]info|RESOURCES_DIR|\.sub\.|[?&]pipe=|window\.open\(/;

/** The attributes of each tag of a name. */
function tagsIn(markup: string, name: string): Record<string, string | undefined>[] {
  return [...markup.matchAll(new RegExp(`<(?:\\w+:)?${name}(\\s[^>]*)>`, 'gi'))].map(
    ([, inside]) => {
      const pairs = [...inside!.matchAll(/([\w-]+)\s*=\s*("[^"]*"|'[^']*'|\S+)/g)];
      return Object.fromEntries(
        pairs.map(([, key, value]) => [key!.toLowerCase(), value!.replace(/^["']|["']$/g, '')]),
      );
    },
  );
}

/** The values of `<meta name>` in a page, or of `// META:` in a script. */
function metadata(source: string, name: string): string[] {
  const comments = [...source.matchAll(new RegExp(`^//\\s*META:\\s*${name}=(.*)`, 'gm'))];
  const tags = tagsIn(source, 'meta').filter((tag) => tag.name === name);
  return [...comments.map(([, value]) => value!.trim()), ...tags.map((tag) => tag.content ?? '')];
}

function addressOf(relative: string, file: string): string {
  const { protocol, pathname, search, hash } = new URL(relative.trim(), `http://suite/${file}`);
  return protocol === 'http:' ? pathname + search + hash : '/common/blank.html';
}

/** https://web-platform-tests.org/writing-tests/reftests.html#fuzzy-matching */
function toleranceFor(reference: string, source: string, file: string): Reference['tolerance'] {
  const entry = metadata(source, 'fuzzy').find((each) => {
    const colon = each.lastIndexOf(':');
    return colon < 0 || addressOf(each.slice(0, colon), file) === reference;
  });
  const ranges = entry?.split(':').at(-1)!.split(';') ?? [];
  const [first = 0, second = 0] = ranges.map((range) => Number(range.match(/\d+/g)?.at(-1) ?? 0));
  return ranges[0]?.includes('totalPixels') ? [second, first] : [first, second];
}

function readTest(root: string, file: string): Test | undefined {
  const source = readFileSync(path.join(root, file), 'utf8');
  const scopes = metadata(source, 'global').join();
  if (NEEDS_HELP.test(source) || (scopes && !/window|default/.test(scopes))) return undefined;
  if (file.endsWith('.js') || source.includes('testharness.js')) {
    const url = `/${file.replace(/\.js$/, '.html')}${metadata(source, 'variant')[0] ?? ''}`;
    return { file, kind: 'harness', url, references: [] };
  }
  const links = tagsIn(source, 'link').filter(({ rel }) => rel === 'match' || rel === 'mismatch');
  const references = links.map(({ rel, href = '' }) => {
    const url = addressOf(href, file);
    return { url, mustMatch: rel === 'match', tolerance: toleranceFor(url, source, file) };
  });
  return references.length > 0 ? { file, kind: 'ref', url: `/${file}`, references } : undefined;
}

/** The tests whose paths start with a prefix. Of more than `most`, an evenly spaced sample. */
export function findTests(root: string, prefix: string, kind: Kind | undefined, most: number) {
  const isFolder = statSync(path.join(root, prefix), { throwIfNoEntry: false })?.isDirectory();
  const folder = isFolder ? prefix : path.posix.dirname(prefix);
  if (!existsSync(path.join(root, folder))) return [];
  const all = readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => path.posix.join(folder, ...name.split(path.sep)))
    .filter((file) => file.startsWith(prefix) && TEST_FILE.test(file))
    .filter((file) => !SUPPORT.test(file) && !OUT_OF_SCOPE.test(file))
    .sort()
    .flatMap((file) => readTest(root, file) ?? [])
    .filter((test) => !kind || test.kind === kind);
  const length = Math.min(most, all.length);
  return Array.from({ length }, (_, at) => all[Math.floor((at * all.length) / length)]!);
}

/** The page that the suite's server puts around a test that is only a script. */
function pageAround(root: string, file: string): string {
  const source = readFileSync(path.join(root, file), 'utf8');
  const harness = ['/resources/testharness.js', '/resources/testharnessreport.js'];
  const tag = (address: string) => `<script src="${address}"></script>`;
  return [
    '<!doctype html><meta charset="utf-8">',
    ...metadata(source, 'timeout').map(() => '<meta name="timeout" content="long">'),
    '<script>GLOBAL = { isWindow: () => true, isWorker: () => false, isShadowRealm: () => false }</script>',
    ...[...harness, ...metadata(source, 'script')].map(tag),
    `<div id="log"></div>${tag(`/${file}`)}`,
  ].join('');
}

export function readResource(root: string, url: string): { type: string; body: Buffer } {
  const file = path.posix.normalize(decodeURIComponent(new URL(url, 'http://suite').pathname));
  if (/\.(any|window)\.html$/.test(file)) {
    const page = pageAround(root, file.slice(1).replace(/html$/, 'js'));
    return { type: 'text/html', body: Buffer.from(page) };
  }
  const type = lookup(file.replace(/\.xht$/, '.xhtml')) ?? 'application/octet-stream';
  return { type, body: readFileSync(path.join(root, file)) };
}
