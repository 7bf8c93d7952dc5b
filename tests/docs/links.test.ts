// Every relative link in the project's Markdown leads to a file, and to a heading that is in it.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { marked, type Token } from 'marked';
import { expect, test } from 'vitest';
import { output, ROOT } from '../support/command.ts';

function tokensOf(file: string): Token[] {
  const all: Token[] = [];
  void marked.walkTokens(marked.lexer(readFileSync(file, 'utf8')), (each) => void all.push(each));
  return all;
}

/** As GitHub names them. */
function anchorsOf(file: string): Set<string> {
  const anchors = new Set<string>();
  for (const token of tokensOf(file)) {
    if (token.type !== 'heading') continue;
    const name = token.text
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    let unique = name;
    for (let count = 1; anchors.has(unique); count++) unique = `${name}-${count}`;
    anchors.add(unique);
  }
  return anchors;
}

const listed = await output('git', ['ls-files', '-co', '--exclude-standard', '*.md'], {
  cwd: ROOT,
});
const pages = listed
  .trim()
  .split('\n')
  .map((name) => path.join(ROOT, name));
const links = pages.flatMap((page) =>
  tokensOf(page).flatMap((token) => {
    if ((token.type !== 'link' && token.type !== 'image') || URL.canParse(token.href)) return [];
    const [name, anchor] = token.href.split('#');
    const file = name ? path.join(path.dirname(page), decodeURI(name)) : page;
    return { page, file, anchor, label: `${path.relative(ROOT, page)}: ${token.href}` };
  }),
);

test('every link and anchor resolves', () => {
  const anchors = new Map(pages.map((page) => [page, anchorsOf(page)]));
  const broken = links.filter(
    ({ file, anchor }) => !existsSync(file) || (anchor && !anchors.get(file)?.has(anchor)),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(broken.map(({ label }) => label)).toEqual([]);
});

test('every page of the manual can be reached from the README', () => {
  const reached = new Set([path.join(ROOT, 'README.md')]);
  for (const from of reached)
    for (const { page, file } of links) if (page === from) reached.add(file);
  const manual = pages.filter((page) => path.dirname(page) === path.join(ROOT, 'docs'));
  expect(manual.filter((page) => !reached.has(page))).toEqual([]);
});
