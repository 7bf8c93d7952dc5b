// The disk, as the file chooser sees it. Only Linux can lack the system's chooser, so paths are POSIX.
import { fs } from '../../web/files.ts';
import type { FileEntry } from './file-list.ts';

/** The path that a typed name means in a folder. */
export function resolve(folder: string, name: string): string {
  const path = name.replace(/^~(?=\/|$)/, () => fs.userDir('home'));
  const parts: string[] = [];
  for (const part of (path.startsWith('/') ? path : `${folder}/${path}`).split('/')) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

export function inspect(path: string) {
  try {
    return fs.stat(path);
  } catch {
    return undefined;
  }
}

/** Orders `2` before `10`, and capitals among the other letters. */
const sortKey = (name: string) =>
  name.toLowerCase().replace(/\d+/g, (run) => run.padStart(20, '0'));

/** Folders first. It throws if the folder cannot be read. */
export function list(folder: string, showsHidden: boolean): FileEntry[] {
  const names = fs.readDir(folder).filter((name) => showsHidden || !name.startsWith('.'));
  const entries = names.map((name) => {
    const { isDirectory = false, size = 0 } = inspect(`${folder}/${name}`) ?? {};
    return { name, isFolder: isDirectory, size, key: `${+!isDirectory}${sortKey(name)}` };
  });
  return entries.sort((a, b) => (a.key < b.key ? -1 : +(a.key > b.key)));
}

/** The user's usual folders, each with its label. */
export function places(): [label: string, path: string][] {
  const found = new Map<string, string>();
  for (const name of ['home', 'desktop', 'documents', 'downloads', 'pictures'] as const) {
    try {
      const path = fs.userDir(name);
      if (!found.has(path) && inspect(path))
        found.set(path, name[0]!.toUpperCase() + name.slice(1));
    } catch {
      // A user may have no home.
    }
  }
  return [...found.set('/', 'Computer')].map(([path, label]) => [label, path]);
}
