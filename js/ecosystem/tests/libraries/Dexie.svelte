<script>
  import Dexie, { liveQuery } from 'dexie';

  const db = new Dexie('library');
  db.version(1).stores({ books: '++id, &title, *shelves' });
  db.on('populate', () => db.books.add({ title: 'Maps', shelves: ['large', 'travel'] }));
  const travel = liveQuery(() => db.books.where('shelves').equals('travel').sortBy('title'));

  const add = (...titles) =>
    db.transaction('rw', db.books, async () => {
      for (const title of titles) await db.books.add({ title, shelves: ['travel'] });
    });
  let refusal = $state('');
</script>

<button id="twice" onclick={() => add('Lost', 'Maps').catch(({ name }) => (refusal = name))}>
  {refusal}
</button>
<button id="add" onclick={() => add('Trains', 'Boats')}>Add</button>
<p>{$travel?.map(({ title }) => title)}</p>
