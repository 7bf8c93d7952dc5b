// Reads Unicode's locale data, as its JSON packages hold it.
import { existsSync, readFileSync } from 'node:fs';

/** A tree of strings, flattened: the keys on the way to each are joined by slashes. */
export type Table = Record<string, string>;

export function readJson<T>(file: string): T {
  return JSON.parse(readFileSync(`node_modules/cldr-${file}.json`, 'utf8')) as T;
}

type Tree = { [key: string]: Tree | string };

function flatten(
  tree: Tree | undefined,
  keeps: RegExp[] = [],
  prefix = '',
  table: Table = {},
): Table {
  for (const [key, value] of Object.entries(tree ?? {})) {
    if (keeps[0]?.test(key) === false) continue;
    if (typeof value === 'object') flatten(value, keeps.slice(1), `${prefix}${key}/`, table);
    else table[prefix + key] = value;
  }
  return table;
}

const descend = (tree: Tree, path: string) =>
  path.split('/').reduce((node, key) => node?.[key] as Tree, tree);

export const readTable = (file: string, path: string): Table =>
  flatten(descend(readJson(file), path));

export const supplemental = (file: string, path: string): Table =>
  readTable(`core/supplemental/${file}`, `supplemental/${path}`);

/** A branch of one locale's file, with only the keys that match a pattern for their depth. */
export function localized(
  name: string,
  locale: string,
  file: string,
  path: string,
  keeps?: RegExp[],
): Table {
  const source = `${name}-full/main/${locale}/${file}`;
  if (!existsSync(`node_modules/cldr-${source}.json`)) return {};
  return flatten(descend(readJson(source), `main/${locale}/${path}`), keeps);
}

/** The entries whose keys match one of the patterns, each under the name that goes with that. */
export function pick(table: Table, ...rules: [pattern: RegExp, name: string][]): Table {
  const picked: Table = {};
  for (const key in table) {
    const rule = rules.find(([pattern]) => pattern.test(key));
    if (rule) picked[key.replace(...rule)] = table[key]!;
  }
  return picked;
}

export const filter = (table: Table, keeps: (key: string, value: string) => unknown): Table =>
  Object.fromEntries(Object.entries(table).filter((entry) => keeps(...entry)));
