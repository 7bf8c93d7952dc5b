/** Gives a page or a worker promises around IndexedDB, and one database to begin with. */
export const HELPERS = `
  globalThis.next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
  globalThis.done = (it) => new Promise((resolve, reject) => {
    it.onsuccess = it.oncomplete = () => resolve(it.result);
    it.onabort = () => reject(it.error);
    if (it instanceof IDBRequest) it.onerror = () => reject(it.error);
  });
  globalThis.connect = (version = 1, upgrade = (db) => {
    const notes = db.createObjectStore('notes', { keyPath: 'id', autoIncrement: true });
    notes.createIndex('title', 'title', { unique: true });
    notes.createIndex('tags', 'tags', { multiEntry: true });
    db.createObjectStore('plain');
  }) => {
    const request = indexedDB.open('app', version);
    request.onupgradeneeded = () => upgrade(request.result, request.transaction);
    return done(request).then((db) => (globalThis.db = db));
  };
  globalThis.write = (name, work) => {
    const transaction = db.transaction(name, 'readwrite');
    work(transaction.objectStore(name), transaction);
    return done(transaction);
  };
  globalThis.store = (name) => db.transaction(name).objectStore(name);
  globalThis.count = async (times) => {
    while (times--) await write('plain', (plain) => {
      plain.get('count').onsuccess = ({ target }) => plain.put((target.result ?? 0) + 1, 'count');
    });
  };
  globalThis.walk = (request, step = (cursor) => cursor.continue()) => new Promise((resolve) => {
    const seen = [];
    request.onsuccess = ({ target: { result: cursor } }) => {
      if (!cursor) return resolve(seen.join(' '));
      seen.push(cursor.key + ':' + cursor.primaryKey);
      step(cursor, seen.length);
    };
  });`;

/** An expression for keys of every kind, in their order. The stored sample has them. */
export const KEYS = String.raw`[-Infinity, -1.5, -5e-324, 0, 2, 10, Infinity, new Date(-1), new Date(7),
  '', '\0', ' ', '!', 'a', 'a b', 'a"', 'é', '\ud7ff', '😀', '\udc00', '\uffff',
  new ArrayBuffer(0), Uint8Array.of(0).buffer, Uint8Array.of(0, 255).buffer, Uint8Array.of(16).buffer,
  [], [1], [1, 'a'], ['a'], [[]], [[], 0]]`;

/** An expression for a value with every kind of part. The stored sample has it too. */
export const VALUE = String.raw`(() => {
  const bytes = Uint8Array.of(1, 2, 3, 4);
  const value = {
    plain: [null, true, 1.5, 'é\0\ud800', undefined, -0, NaN, -Infinity, 2n ** 70n],
    sparse: Object.assign([, 1], { extra: 2 }),
    made: [new Date(5), /a/gi, Object('boxed'), new DOMException('no', 'DataError'), new ImageData(1, 1)],
    views: [bytes, new Uint16Array(bytes.buffer, 2), new DataView(bytes.buffer, 1, 2)],
    map: new Map([[1, new Set([[2]])]]),
    error: new RangeError('far', { cause: 7 }),
    blobs: [new Blob(['blob'], { type: 'a/b' }), new File(['file'], 'a.txt', { lastModified: 9 })],
  };
  value.error.stack = 'stack';
  return Object.assign(value, { self: value });
})()`;
