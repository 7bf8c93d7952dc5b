<!-- Each press on the left bar runs the next step and recolours the bar in the same frame. -->
<script lang="ts">
  import steps from './steps.json';

  const WORDS =
    'amber birch copper delta ember fjord granite harbor indigo juniper kelp lagoon meadow nickel orchid'.split(
      ' ',
    );
  let seed = 1;
  let nextId = 1;
  const word = () => WORDS[(seed = (seed * 16807) % 2147483647) % WORDS.length];

  class Row {
    id = nextId++;
    label = $state(`${word()} ${word()} ${word()}`);
    status = word();
  }
  const make = (length: number) => Array.from({ length }, () => new Row());

  let rows = $state.raw(make(30));
  let selected = $state<number>();
  let dark = $state(false);
  let presses = $state(0);
  let list: HTMLElement;

  const actions: Record<string, (count: number) => unknown> = {
    create: (count) => (rows = make(count)),
    replace: (count) => (rows = make(count)),
    append: (count) => (rows = [...rows, ...make(count)]),
    clear: () => (rows = []),
    update: () => rows.forEach((row, index) => index % 10 === 0 && (row.label += ' *')),
    select: () => (selected = rows[4].id),
    swap: () => (rows = rows.with(1, rows.at(-2)!).with(-2, rows[1])),
    remove: () => (rows = rows.toSpliced(2, 1)),
    scroll: () => (list.scrollTop += 600),
    switch: () => (dark = !dark),
  };

  function press() {
    const step = steps[presses++ % steps.length];
    actions[step.split(' ')[0]](Number(step.replace(/\D/g, '')));
  }
</script>

<div class="app" class:dark>
  <div class="bar" style:background="rgb({presses % 256}, 40, 200)" onmousedown={press}></div>
  <main>
    <h1>Inventory <small>{rows.length} items</small></h1>
    <div class="list" bind:this={list}>
      {#each rows as row (row.id)}
        <div class="row" class:selected={row.id === selected}>
          <span class="id">{row.id}</span>
          <a href="#{row.id}">{row.label}</a>
          <span class="badge">{row.status}</span>
          <button>Remove</button>
        </div>
      {/each}
    </div>
  </main>
</div>

<style>
  :global(html, body) {
    margin: 0;
    height: 100%;
  }
  .app {
    --paper: #fff;
    --ink: #1c2330;
    --line: #d9dee7;
    --tint: #e4ecff;
  }
  .app.dark {
    --paper: #161a22;
    --ink: #e8ecf3;
    --line: #323a49;
    --tint: #2a3a5f;
  }
  .app {
    display: flex;
    height: 100%;
    background: var(--paper);
    color: var(--ink);
    font: 14px/20px 'DejaVu Sans';
  }
  .bar {
    flex: 0 0 80px;
  }
  main {
    flex: 1;
    display: flex;
    flex-direction: column;
    min-width: 0;
  }
  h1 {
    margin: 0;
    padding: 16px;
    font-size: 22px;
  }
  small {
    font-size: 13px;
    font-weight: 400;
    opacity: 0.7;
  }
  .list {
    flex: 1;
    overflow-y: auto;
  }
  .row {
    display: flex;
    align-items: center;
    gap: 12px;
    padding: 6px 16px;
    border-top: 1px solid var(--line);
  }
  .row.selected,
  .badge {
    background: var(--tint);
  }
  .id {
    width: 64px;
  }
  a {
    flex: 1;
    color: inherit;
    text-decoration: none;
  }
  .badge {
    padding: 0 10px;
    border-radius: 10px;
    font-size: 12px;
  }
  button {
    padding: 2px 10px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: none;
    color: inherit;
    font: inherit;
  }
</style>
