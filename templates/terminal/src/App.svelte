<script lang="ts">
  import { Badge, ProgressBar, StatusMessage, useApp, useInput } from '@rvst/terminal';

  const tasks = $state([
    { title: 'Make a project', isDone: true },
    { title: 'Edit src/App.svelte', isDone: false },
    { title: 'Package it', isDone: false },
  ]);
  let draft = $state('');
  const done = $derived(tasks.filter((task) => task.isDone).length);

  const { exit } = useApp();
  useInput((_, key) => key.escape && exit());

  function add(event: SubmitEvent) {
    event.preventDefault();
    if (draft.trim()) tasks.push({ title: draft.trim(), isDone: false });
    draft = '';
  }
</script>

<main>
  <header>
    <h1>To do</h1>
    <Badge color="cyan">{done} of {tasks.length}</Badge>
  </header>
  <ProgressBar value={(100 * done) / tasks.length} aria-label="Done" />

  <form onsubmit={add}>
    <!-- svelte-ignore a11y_autofocus -->
    <input bind:value={draft} placeholder="Add a task" aria-label="New task" autofocus />
  </form>

  <ul>
    {#each tasks as task (task)}
      <li>
        <label class={{ done: task.isDone }}>
          <input type="checkbox" bind:checked={task.isDone} />
          {task.title}
        </label>
      </li>
    {/each}
  </ul>

  {#if done === tasks.length}
    <StatusMessage variant="success">All done</StatusMessage>
  {/if}
  <footer>Enter adds · Tab moves · Space ticks · Esc quits</footer>
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    box-sizing: border-box;
    height: 100%;
    padding: 0 1cell;
    border: rounded cyan;
  }

  header {
    display: flex;
    justify-content: space-between;
  }

  h1 {
    margin: 0;
  }

  form {
    display: grid;
    margin-top: 1cell;
    padding: 0 1cell;
    border: single gray;
  }

  form:focus-within {
    border-color: yellow;
  }

  ul {
    flex: 1;
    margin: 0;
    padding: 0 2cell;
    overflow-y: auto;
    list-style: none;
  }

  label:hover {
    color: cyan;
  }

  .done,
  footer {
    opacity: dim;
  }
</style>
