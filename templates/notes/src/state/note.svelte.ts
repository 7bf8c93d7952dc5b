// The note that is open. It is saved as it is typed, and never over somebody else's change.
import { fs } from '@rvst/vite-plugin/native';
import { folderOf, freePath, titleOf } from '../lib/paths';

const SAVE_DELAY_MS = 400;

const withLineFeeds = (text: string) => text.replace(/\r\n?/g, '\n');

class Note {
  path = $state('');
  text = $state('');
  /** What the user should know of the last save. */
  notice = $state('');
  isSaved = $state(true);
  /** The file as it was last read or written. */
  #onDisk = '';
  #timer?: ReturnType<typeof setTimeout>;

  /** Says whether it did. Text that cannot be saved keeps its note open. */
  open(path: string): boolean {
    if (!this.save()) return false;
    this.#take(path ? fs.readText(path) : '');
    [this.path, this.notice] = [path, ''];
    return true;
  }

  edit(text: string): void {
    [this.text, this.isSaved] = [text, false];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  /** Says whether all is on disk now. */
  save(): boolean {
    if (this.isSaved) return true;
    try {
      const current = fs.exists(this.path) ? fs.readText(this.path) : this.#onDisk;
      this.notice = '';
      if (current !== this.#onDisk) {
        const copy = freePath(folderOf(this.path), `${titleOf(this.path)} (other version)`, '.md');
        fs.writeText(copy, current);
        this.notice = `Another program changed this note too. Its version is “${titleOf(copy)}”.`;
      }
      const text = current.includes('\r\n') ? this.text.replaceAll('\n', '\r\n') : this.text;
      fs.makeDir(folderOf(this.path));
      fs.writeText(this.path, text);
      [this.#onDisk, this.isSaved] = [text, true];
    } catch (error) {
      this.notice = `This note is not saved. ${(error as Error).message}`;
    }
    return this.isSaved;
  }

  /** Follows a change that another program has made. */
  reload(): void {
    if (!this.isSaved) this.save();
    else if (fs.exists(this.path)) this.#take(fs.readText(this.path));
    else this.open('');
  }

  #take(content: string): void {
    [this.#onDisk, this.text] = [content, withLineFeeds(content)];
  }
}

export const note = new Note();
