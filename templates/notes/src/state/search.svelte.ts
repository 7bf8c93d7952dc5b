// Full-text search. The index is only a cache, and is brought up to date when it is first needed.
import { fs, sql, type Database } from '@rvst/vite-plugin/native';
import { isHidden, isNote, titleOf } from '../lib/paths';

export interface Hit {
  path: string;
  /** Text and matches in turn. */
  parts: string[];
}

const TABLES = `
  CREATE TABLE IF NOT EXISTS files (id INTEGER PRIMARY KEY, path TEXT UNIQUE, stamp TEXT);
  CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5(title, body, tokenize = 'trigram remove_diacritics 1')`;
/** Stands before and after each match in a snippet. */
const MARK = '\u0001';
const MOST_HITS = 100;

async function notesIn(folder: string): Promise<string[]> {
  const entries = await fs.entries(folder).catch(() => []);
  const found = entries.map(({ name, kind }) => {
    const path = `${folder}/${name}`;
    return isHidden(name) ? [] : kind === 'directory' ? notesIn(path) : isNote(name) ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Reads those of the notes that have changed. With `isAll`, any other is forgotten. */
async function index(database: Database, paths: string[], isAll: boolean): Promise<void> {
  type Known = { id: number; path: string; stamp: string };
  const rows = await database.all<Known>('SELECT * FROM files');
  const known = new Map(rows.map((row) => [row.path, row]));
  await database.transaction(async (db) => {
    const forget = ({ id }: Known) =>
      Promise.all(
        ['files', 'words'].map((table) => db.run(`DELETE FROM ${table} WHERE rowid = ?`, [id])),
      );
    const update = async (path: string) => {
      const [old, file] = [known.get(path), await fs.promises.stat(path).catch(() => undefined)];
      const stamp = `${file?.modified} ${file?.size}`;
      known.delete(path);
      if (old?.stamp === stamp) return;
      if (old) await forget(old);
      if (!file) return;
      const body = await fs.promises.readText(path).catch(() => '');
      const added = await db.run('INSERT INTO files (path, stamp) VALUES (?, ?)', [path, stamp]);
      await db.run('INSERT INTO words (rowid, title, body) VALUES (?, ?, ?)', [
        added.lastInsertId,
        titleOf(path),
        body,
      ]);
    };
    await Promise.all(paths.map(update));
    if (isAll) await Promise.all([...known.values()].map(forget));
  });
}

/** Every word must occur, anywhere. The index knows pieces of three letters, so shorter words scan. */
function find(database: Database, query: string) {
  const words = query.trim().split(/\s+/);
  const [long, short] = [true, false].map((is) =>
    words.filter((word) => [...word].length > 2 === is),
  );
  const phrases = long.map((word) => `"${word.replaceAll('"', '""')}"`).join(' ');
  const tests = short.map(() => `instr(lower(title || ' ' || body), lower(?))`);
  return database.all<{ path: string; snippet: string }>(
    `SELECT path, snippet(words, 1, ?, ?, '…', 64) AS snippet FROM words JOIN files ON files.id = words.rowid
     WHERE ${[...(phrases ? ['words MATCH ?'] : []), ...tests].join(' AND ')}
     ORDER BY ${phrases ? 'bm25(words, 10, 1)' : 'title'} LIMIT ${MOST_HITS}`,
    [MARK, MARK, ...(phrases ? [phrases] : []), ...short],
  );
}

class Search {
  query = $state('');
  /** Missing until the first answer. */
  hits = $state.raw<Hit[]>();
  #database?: Database;
  #indexed = '';
  readonly #changed = new Set<string>();
  #queue: Promise<void> = Promise.resolve();

  noteChanges(paths: string[]): void {
    for (const path of paths.filter(isNote)) this.#changed.add(path);
  }

  /** Searches one after another, and skips those that a newer query has overtaken. */
  run(folder: string): Promise<void> {
    const { query } = this;
    const work = async () => {
      if (query !== this.query) return;
      if (!query.trim()) return void (this.hits = undefined);
      const rows = await find(await this.#upToDate(folder), query);
      this.hits = rows.map(({ path, snippet }) => ({ path, parts: snippet.split(MARK) }));
    };
    return (this.#queue = this.#queue.then(work, work));
  }

  async #upToDate(folder: string): Promise<Database> {
    const database = (this.#database ??= await sql.open(`${fs.cacheDir()}/search-1.db`));
    const [isAll, changed] = [folder !== this.#indexed, [...this.#changed]];
    this.#changed.clear();
    if (isAll) await database.run(TABLES);
    if (isAll || changed.length > 0)
      await index(database, isAll ? await notesIn(folder) : changed, isAll);
    this.#indexed = folder;
    return database;
  }
}

export const search = new Search();
