// The files of a package, which go to a folder or into an archive.
import { packTar } from 'modern-tar';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

export interface Entry {
  /** With forward slashes. */
  name: string;
  content: Buffer | string;
  isProgram?: boolean;
}

const modeOf = ({ isProgram }: Entry) => (isProgram ? 0o755 : 0o644);

export const within = (folder: string, entries: Entry[]): Entry[] =>
  entries.map((entry) => ({ ...entry, name: `${folder}/${entry.name}` }));

export function writeEntries(folder: string, entries: Entry[]): void {
  for (const entry of entries) {
    const file = path.join(folder, entry.name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, entry.content, { mode: modeOf(entry) });
  }
}

/** Windows keeps no mode, so the caller says which files are programs. */
export function readEntries(folder: string, isProgram: (name: string) => boolean): Entry[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((found) => {
    const [file, name] = [path.join(folder, found), found.replaceAll(path.sep, '/')];
    if (!statSync(file).isFile()) return [];
    return { name, content: readFileSync(file), isProgram: isProgram(name) };
  });
}

/** Everything belongs to root, and each folder comes before what is in it. */
export async function tarGz(entries: Entry[]): Promise<Buffer> {
  const owner = { uid: 0, gid: 0, uname: 'root', gname: 'root' };
  const foldersOf = ({ name }: Entry) =>
    [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
  const folders = [...new Set(entries.flatMap(foldersOf))].map((name) => ({
    header: { ...owner, name, type: 'directory' as const, size: 0, mode: 0o755 },
  }));
  const files = entries.map((entry) => {
    const [body, size] = [entry.content, Buffer.byteLength(entry.content)];
    return { header: { ...owner, name: entry.name, size, mode: modeOf(entry) }, body };
  });
  return gzipSync(await packTar([...folders, ...files]));
}
