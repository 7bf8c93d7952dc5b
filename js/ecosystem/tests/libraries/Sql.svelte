<script>
  import initSqlJs from 'sql.js';
  import wasm from 'sql.js/dist/sql-wasm-browser.wasm?url';

  const ready = initSqlJs({ locateFile: () => wasm }).then(({ Database }) => {
    const first = new Database();
    first.run(`create table fruit as
      with recursive n(at) as (select 1 union all select at + 1 from n where at < 300)
      select at, iif(at % 3, 'pear', 'fig') name, zeroblob(100000) picture from n`);
    const db = new Database(first.export());
    db.create_function('shout', (text) => `${text.toUpperCase()}!`);
    return db;
  });
  let name = $state('fig');

  function ask(db, column) {
    try {
      return db.exec(`select ${column}, sum(at) from fruit where name = ?`, [name])[0].values;
    } catch (error) {
      return error.message;
    }
  }
</script>

<button onclick={() => (name = 'pear')}>Pears</button>
{#await ready then db}
  <p>{ask(db, 'shout(name)')}; {ask(db, 'colour')}</p>
{/await}
