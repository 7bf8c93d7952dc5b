// The folder of notes. Only the folders that are unfolded are read.
import { fs, type FileChange } from '@rvst/vite-plugin/native';
import { SvelteMap } from 'svelte/reactivity';
import { folderOf, fromSystem, isHidden, isNote, isWithin } from '../lib/paths';

export interface Row {
  path: string;
  isFolder: boolean;
  depth: number;
}

/** Folders come first, and `Note 2` before `Note 10`. */
function sortKey(name: string, isFolder: boolean): string {
  const stem = isFolder ? name : name.slice(0, name.lastIndexOf('.'));
  const padded = stem.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(10, '0'));
  return `${isFolder ? 0 : 1}${padded}\0${name}`;
}

class Library {
  folder = $state('');
  /** The entry whose name is being edited. */
  renaming = $state('');
  rows = $derived(this.#rowsIn(this.folder));
  readonly #listings = new SvelteMap<string, Row[]>();
  #stopWatching = () => {};

  async open(folder: string, onChange: (change: FileChange) => void): Promise<void> {
    const listen = ({ kind, paths }: FileChange) => {
      const isShown = (path: string) => !path.slice(folder.length).split('/').some(isHidden);
      const change = { kind, paths: paths.map(fromSystem).filter(isShown) };
      if (kind !== 'modify') void this.refresh(change.paths);
      onChange(change);
    };
    const stop = fs.watch(folder, listen, { recursive: true });
    this.#stopWatching();
    this.#stopWatching = stop;
    this.#listings.clear();
    this.folder = folder;
    await this.unfold(folder);
  }

  isUnfolded(folder: string): boolean {
    return this.#listings.has(folder);
  }

  async unfold(folder: string): Promise<void> {
    const entries = await fs.entries(folder).catch(() => undefined);
    if (!entries) return this.fold(folder);
    const depth = folder.slice(this.folder.length).split('/').length - 1;
    const byKey = new Map<string, Row>();
    for (const { name, kind } of entries) {
      const isFolder = kind === 'directory';
      if (isHidden(name) || !(isFolder || isNote(name))) continue;
      byKey.set(sortKey(name, isFolder), { path: `${folder}/${name}`, isFolder, depth });
    }
    this.#listings.set(
      folder,
      [...byKey.keys()].sort().map((key) => byKey.get(key)!),
    );
  }

  fold(folder: string): void {
    for (const each of this.#listings.keys())
      if (isWithin(each, folder)) this.#listings.delete(each);
  }

  /** Reads again the folders that hold these paths. */
  async refresh(paths: string[]): Promise<void> {
    const folders = [...new Set(paths.map(folderOf))].filter((each) => this.isUnfolded(each));
    await Promise.all(folders.map((folder) => this.unfold(folder)));
  }

  /** Unfolds the folders that lead to a path. */
  async reveal(path: string): Promise<void> {
    const folder = folderOf(path);
    if (!isWithin(folder, this.folder) || this.isUnfolded(folder)) return;
    await this.reveal(folder);
    await this.unfold(folder);
  }

  #rowsIn(folder: string): Row[] {
    const rows = this.#listings.get(folder) ?? [];
    if (!rows[0]?.isFolder) return rows;
    return rows.flatMap((row) => (row.isFolder ? [row, ...this.#rowsIn(row.path)] : row));
  }
}

export const library = new Library();
