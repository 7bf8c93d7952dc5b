// The dialog behind `<input type=file>`.
import { debugHooks } from '../../../base/debug-hooks.ts';
import { getAttribute, hasAttribute } from '../../../dom/attributes.ts';
import { platform } from '../../../base/platform.ts';
import { fire, fromEventLoop } from '../../../base/events/dispatch.ts';
import { fileList } from '../../input/data-transfer.ts';
import { queueTask } from '../../../base/loop/tasks.ts';
import type { File } from '../../../web/blob.ts';
import { choosePaths } from '../../window/dialogs.ts';
import { diskFile, diskFiles, nameOf } from '../../../web/disk-file.ts';
import { fs } from '../../../web/files.ts';
import { fireInputAndChange } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';

declare module '../../../base/debug-hooks.ts' {
  interface DebugHooks {
    /** Returns whether a debugger chooses in the user's place. */
    chooseFiles?(input: Input): boolean;
  }
}

const EXTENSIONS = new Map(
  Object.entries({
    'image/*': 'png jpg jpeg gif webp svg bmp ico avif tif tiff heic',
    'audio/*': 'mp3 wav ogg oga flac m4a aac opus',
    'video/*': 'mp4 webm mov mkv avi ogv m4v',
    'image/png': 'png',
    'image/jpeg': 'jpg jpeg',
    'image/gif': 'gif',
    'image/webp': 'webp',
    'image/svg+xml': 'svg',
    'text/plain': 'txt text',
    'text/csv': 'csv',
    'text/html': 'html htm',
    'text/markdown': 'md markdown',
    'application/json': 'json',
    'application/pdf': 'pdf',
    'application/xml': 'xml',
    'application/zip': 'zip',
  }),
);
/** Links can lead a folder back into itself. */
const MAX_FOLDER_DEPTH = 32;

const choosing = new WeakSet<Input>();

/** A type whose extensions are unknown turns the filter off, so that no acceptable file is hidden. */
function filtersFor(accept: string) {
  const wanted = accept.toLowerCase().match(/[^\s,]+/g) ?? [];
  const lists = wanted.map((each) => (each[0] === '.' ? each.slice(1) : EXTENSIONS.get(each)));
  if (lists.length === 0 || lists.includes(undefined)) return [];
  return [{ name: wanted.join(', '), extensions: [...new Set(lists.join(' ').split(' '))] }];
}

function filesWithin(path: string, relative = nameOf(path), depth = 0): File[] {
  if (depth > MAX_FOLDER_DEPTH || !fs.exists(path)) return [];
  if (!fs.stat(path).isDirectory) {
    return [Object.assign(diskFile(path), { webkitRelativePath: relative })];
  }
  const within = (name: string) => filesWithin(`${path}/${name}`, `${relative}/${name}`, depth + 1);
  return fs.readDir(path).flatMap(within);
}

/** The files at these paths, or for an input that takes a folder, those inside. */
export function filesAt(input: Input, paths: string[]): File[] {
  const isFolder = hasAttribute(input, 'webkitdirectory');
  return isFolder ? paths.flatMap((path) => filesWithin(path)) : diskFiles(paths);
}

/** Gives the input what the user has chosen. Nothing is a cancel. */
export function takeFiles(input: Input, files: File[]): void {
  if (files.length === 0) return void fire(input, 'cancel', { bubbles: true });
  input.files = fileList(files);
  fireInputAndChange(input);
}

export async function chooseFiles(input: Input): Promise<void> {
  if (choosing.has(input) || debugHooks.chooseFiles?.(input)) return;
  choosing.add(input);
  const directory = hasAttribute(input, 'webkitdirectory');
  const multiple = !directory && hasAttribute(input, 'multiple');
  let files: File[] = [];
  try {
    const filters = directory ? [] : filtersFor(getAttribute(input, 'accept') ?? '');
    const paths = await choosePaths({ multiple, directory, filters });
    files = filesAt(input, paths);
  } catch (error) {
    platform.console.warn((error as Error).message);
  }
  choosing.delete(input);
  queueTask(() => fromEventLoop(() => takeFiles(input, files)));
}
