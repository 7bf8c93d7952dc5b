// Paths are kept with forward slashes, which Windows takes too.
import { app, fs } from '@rvst/vite-plugin/native';

export const fromSystem = (path: string) =>
  app.platform === 'windows' ? path.replaceAll('\\', '/') : path;

export const nameOf = (path: string) => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/'));
export const isWithin = (path: string, folder: string) => `${path}/`.startsWith(`${folder}/`);

const EXTENSION = /\.(md|markdown|txt)$/i;

export const isNote = (path: string) => EXTENSION.test(path);
export const titleOf = (path: string) => nameOf(path).replace(EXTENSION, '');
export const isHidden = (name: string) => name.startsWith('.') || name === 'node_modules';

/** A path that nothing has yet: `name`, or else `name 2` and so on. */
export function freePath(folder: string, name: string, extension = ''): string {
  for (let number = 1; ; number++) {
    const path = `${folder}/${name}${number > 1 ? ` ${number}` : ''}${extension}`;
    if (!fs.exists(path)) return path;
  }
}

/** Where an address in a note leads on disk, if it names something that is there. */
export function linkedPath(note: string, address: string): string | undefined {
  try {
    const path = decodeURIComponent(address.replace(/[?#].*/, ''));
    return path ? fromSystem(fs.realPath(`${folderOf(note)}/${path}`)) : undefined;
  } catch {
    return undefined;
  }
}
