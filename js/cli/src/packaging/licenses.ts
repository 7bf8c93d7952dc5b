// Gathers the licences of all that a package holds. RVST's build writes those of its own parts.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../errors.ts';
import { packageFolder } from '../installation.ts';
import type { Binaries } from './targets.ts';

/** The Vite plugin writes those of the packages in the app's bundle. */
const OF_THE_APP = 'rvst-licenses.md';

function ownNotice(file: string): string {
  if (existsSync(file)) return readFileSync(file, 'utf8');
  throw new Failure(`${file} is missing. Install or build RVST again.`);
}

/** Where Node's downloads for Windows and for the other systems keep it, and where a `.deb` does. */
function nodeNotice(node: string, warn: (message: string) => void): string {
  const text = ['LICENSE', '../LICENSE', '../share/doc/nodejs/LICENSE']
    .map((name) => path.join(path.dirname(node), name))
    .filter(existsSync)
    .map((file) => readFileSync(file, 'utf8'))
    .find((each) => each.includes('Node.js'));
  if (!text) warn(`Node's LICENSE is not beside ${node}, so the package only links to it`);
  return `Node.js\n\n${text ?? 'https://github.com/nodejs/node/blob/main/LICENSE\n'}`;
}

export function licensesFor(
  root: string,
  binaries: Binaries,
  node: string | undefined,
  warn: (message: string) => void,
): Buffer {
  const ofTheApp = path.join(root, OF_THE_APP);
  const notices = [
    'This app includes the following software and fonts, under these licences.\n',
    ...(existsSync(ofTheApp) ? [readFileSync(ofTheApp, 'utf8')] : []),
    ownNotice(binaries.licenses),
    ownNotice(path.join(packageFolder, 'dist/licenses.txt')),
    ...(node ? [nodeNotice(node, warn)] : []),
  ];
  return Buffer.from(notices.join(`\n${'='.repeat(80)}\n\n`));
}
