// A `File` for something on disk that the user has chosen or dropped.
import { DOMException } from '../base/exception.ts';
import { once } from '../base/webidl.ts';
import { settings } from '../host/host.ts';
import { Files } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { File } from './blob.ts';
import { fs } from './files.ts';

const SEPARATOR = settings.platform === 'windows' ? /[\\/]/ : '/';

export function nameOf(path: string): string {
  return path.split(SEPARATOR).findLast(Boolean) ?? path;
}

function unreadable(cause: unknown): never {
  const { code, message } = cause as Error & { code?: string };
  throw new DOMException(message, code === 'ENOENT' ? 'NotFoundError' : 'NotReadableError');
}

/** Its bytes are read when they are first wanted, so that choosing a huge file costs nothing. */
export function diskFile(path: string): File {
  const { size, modified: lastModified } = fs.stat(path);
  const known = call(Files.mediaType, path);
  const type = known === 'application/octet-stream' ? '' : known;
  const read = once(() => {
    try {
      return fs.readBytes(path);
    } catch (cause) {
      return unreadable(cause);
    }
  });
  return Object.defineProperties(new File([], nameOf(path), { type, lastModified }), {
    $_bytes: { get: read, enumerable: false },
    size: { value: size },
    path: { value: path },
  });
}

/** The files at these paths, less those that have gone. */
export function diskFiles(paths: string[]): File[] {
  return paths.filter((path) => fs.exists(path)).map(diskFile);
}
