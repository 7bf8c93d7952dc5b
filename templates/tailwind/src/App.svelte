<script lang="ts">
  let tasks = $state([
    { title: 'Create the project', done: true },
    { title: 'Edit src/App.svelte', done: false },
    { title: 'Package it as one file', done: false },
  ]);
  let draft = $state('');
  const left = $derived(tasks.filter((task) => !task.done).length);

  function add(event: SubmitEvent) {
    event.preventDefault();
    if (draft.trim()) tasks.push({ title: draft.trim(), done: false });
    draft = '';
  }
</script>

<main
  class="grid min-h-screen place-items-center bg-linear-to-br from-sky-100 to-indigo-100 p-6 text-slate-900 scheme-light-dark dark:from-slate-950 dark:to-indigo-950 dark:text-slate-100"
>
  <section
    class="w-full max-w-md min-w-0 rounded-2xl bg-white p-6 shadow-xl ring-1 ring-slate-900/5 sm:p-8 dark:bg-slate-900 dark:ring-white/10"
  >
    <header class="flex items-baseline justify-between">
      <h1 class="text-2xl font-bold tracking-tight">To do</h1>
      <output class="text-sm text-slate-600 dark:text-slate-300">{left} left</output>
    </header>

    <form class="mt-6 flex gap-2" onsubmit={add}>
      <input
        bind:value={draft}
        aria-label="New task"
        placeholder="What is next?"
        class="min-w-0 flex-1 rounded-lg border border-slate-300 px-3 py-2 outline-indigo-600 placeholder:text-slate-500 focus:outline-2 dark:border-slate-700 dark:placeholder:text-slate-400"
      />
      <button
        class="cursor-pointer rounded-lg bg-indigo-600 px-4 py-2 font-semibold text-white transition-colors hover:bg-indigo-700"
      >
        Add
      </button>
    </form>

    <ul class="mt-4 divide-y divide-slate-200 dark:divide-slate-800">
      {#each tasks as task (task)}
        <li>
          <label class="flex cursor-pointer items-center gap-3 py-3">
            <input type="checkbox" bind:checked={task.done} class="peer size-4 accent-indigo-600" />
            <span
              class="peer-checked:text-slate-500 peer-checked:line-through dark:peer-checked:text-slate-400"
            >
              {task.title}
            </span>
          </label>
        </li>
      {/each}
    </ul>
  </section>
</main>
