// What the menus and the buttons do. A failure is shown to the user.
import { dialog, fs, shell, type FileChange } from '@rvst/vite-plugin/native';
import { folderOf, freePath, fromSystem, isNote, isWithin, nameOf, titleOf } from './lib/paths';
import { library } from './state/library.svelte';
import { note } from './state/note.svelte';
import { search } from './state/search.svelte';

function action<Args extends unknown[]>(work: (...args: Args) => unknown) {
  return async (...args: Args): Promise<void> => {
    try {
      await work(...args);
    } catch (error) {
      void dialog.message((error as Error).message.replace(/^[A-Z_]+: /, ''), { level: 'error' });
    }
  };
}

const follow = action(({ paths }: FileChange) => {
  search.noteChanges(paths);
  if (paths.includes(note.path)) note.reload();
  return search.run(library.folder);
});

export const openNote = action(async (path: string) => {
  if (path === note.path || !note.open(path)) return;
  localStorage.note = path;
  await library.reveal(path);
});

async function openFolder(folder: string): Promise<void> {
  if (!note.open('')) return;
  search.query = '';
  await library.open(folder, follow);
  localStorage.folder = folder;
}

const openFirstNote = () => openNote(library.rows.find((row) => !row.isFolder)?.path ?? '');

/** Opens a folder, or a note. One from outside the notes' folder brings its own folder along. */
export const openPath = action(async (given: string) => {
  const path = fromSystem(fs.realPath(given));
  if (fs.stat(path).isDirectory) return openFolder(path).then(openFirstNote);
  const usual = library.folder || (localStorage.folder as string | undefined);
  const folder = usual && isWithin(path, usual) ? usual : folderOf(path);
  if (folder !== library.folder) await openFolder(folder);
  await openNote(path);
});

/** Goes back to where the user left off. */
export async function restore(): Promise<void> {
  const { folder, note: last } = localStorage as Partial<Record<string, string>>;
  if (!folder || !fs.exists(folder)) return;
  await openPath(last && isWithin(last, folder) && fs.exists(last) ? last : folder);
}

export const chooseFolder = action(async () => {
  const [folder] = await dialog.open({ title: 'Choose a folder of notes', directory: true });
  if (folder) await openPath(folder);
});

export const startAfresh = action(async (): Promise<void> => {
  const folder = `${fs.userDir('documents')}/Notes`;
  fs.makeDir(folder);
  await openPath(folder);
  if (library.rows.length === 0) await create('note');
});

export const create = action(async (kind: 'note' | 'folder', within?: string): Promise<void> => {
  if (!library.folder) return startAfresh();
  const folder = within ?? (note.path ? folderOf(note.path) : library.folder);
  const path =
    kind === 'note' ? freePath(folder, 'Untitled', '.md') : freePath(folder, 'New folder');
  if (kind === 'note') fs.writeText(path, '');
  else fs.makeDir(path);
  search.query = '';
  await library.unfold(folder);
  if (kind === 'note') await openNote(path);
  library.renaming = path;
});

export const rename = action(async (path: string, isFolder: boolean, typed: string) => {
  const name = typed.trim();
  const extension = isFolder || isNote(name) ? '' : nameOf(path).slice(titleOf(path).length);
  const to = `${folderOf(path)}/${name}${extension}`;
  if (!name || to === path || !note.save()) return;
  if (/[/\\]|^\./.test(name)) throw new Error('A name cannot start with a dot, or hold a slash.');
  // Where case does not matter, a change of case finds the file itself.
  if (fs.exists(to) && fs.realPath(to) !== fs.realPath(path))
    throw new Error(`“${name}” is there already.`);
  fs.rename(path, to);
  if (isWithin(note.path, path)) localStorage.note = note.path = to + note.path.slice(path.length);
  await library.refresh([to]);
  await library.reveal(note.path);
});

export const trash = action(async (path: string) => {
  if (!note.save()) return;
  await shell.trash(path);
  if (isWithin(note.path, path)) note.open('');
  await library.refresh([path]);
});

export const reveal = action(shell.reveal);
export const openElsewhere = action(shell.open);

/** Keeps a pasted or dropped picture beside the note, and hands on the Markdown that shows it. */
export const keepPicture = action(async (file: File, insert: (markdown: string) => void) => {
  const folder = `${folderOf(note.path)}/pictures`;
  const [, name, extension] = /^(.*?)(\.\w+)?$/.exec(file.name)!;
  const bytes = await file.arrayBuffer();
  fs.makeDir(folder);
  const path = freePath(folder, name, extension);
  fs.writeBytes(path, bytes);
  insert(`![](<pictures/${encodeURIComponent(nameOf(path))}>)`);
});

export function openSettings() {
  const [width, height] = [380, 230];
  const left = Math.round(screenX + (outerWidth - width) / 2);
  const top = Math.round(screenY + (outerHeight - height) / 3);
  const box = `left=${left},top=${top},width=${width},height=${height}`;
  open('#settings', 'settings', `${box},resizable=no,menuBar=no`);
}
