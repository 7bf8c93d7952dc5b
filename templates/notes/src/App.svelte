<script lang="ts">
  import { chooseFolder, create, openNote, openPath, startAfresh } from './actions';
  import Editor from './components/Editor.svelte';
  import Preview from './components/Preview.svelte';
  import Results from './components/Results.svelte';
  import Tree from './components/Tree.svelte';
  import { showMenuBar, showTrayIcon } from './desktop';
  import { nameOf, titleOf } from './lib/paths';
  import { library } from './state/library.svelte';
  import { note } from './state/note.svelte';
  import { search } from './state/search.svelte';
  import { settings } from './state/settings.svelte';

  let searchField = $state<HTMLInputElement>();
  let editor = $state<Editor>();

  const focusSearch = () => (searchField?.focus(), searchField?.select());
  const title = $derived(
    [titleOf(note.path), nameOf(library.folder) || 'Notes'].filter(Boolean).join(' – '),
  );

  $effect(() => void showMenuBar(note.path, settings.showsPreview, focusSearch));
  $effect(() => (settings.staysInTray ? showTrayIcon() : undefined));
  $effect(() => void search.run(library.folder));

  async function onSearchKey({ key }: KeyboardEvent) {
    if (key === 'Escape') search.query = '';
    if (key === 'Enter') await search.run(library.folder);
    if (key === 'Enter' && search.hits?.[0]) await openNote(search.hits[0].path);
    if (key === 'Enter' || key === 'Escape') editor?.focus();
  }

  addEventListener('open', ({ paths }) => paths[0] && openPath(paths[0]));
  addEventListener('beforeunload', (event) => note.save() || event.preventDefault());
</script>

<svelte:head><title>{title}</title></svelte:head>
<svelte:window onblur={() => note.save()} onpagehide={() => note.save()} />

{#if library.folder}
  <div class="app">
    <nav aria-label="Notes">
      <div class="tools">
        <input
          type="search"
          placeholder="Search"
          aria-label="Search"
          bind:this={searchField}
          bind:value={search.query}
          onkeydown={onSearchKey}
        />
        <button
          class="button"
          title="New note"
          aria-label="New note"
          onclick={() => create('note')}
        >
          +
        </button>
      </div>
      {#if search.query.trim()}
        <Results />
      {:else}
        <Tree onopen={() => editor?.focus()} />
      {/if}
    </nav>
    <main>
      {#if note.notice}<p class="notice" role="alert">{note.notice}</p>{/if}
      {#if note.path}
        <div class="panes">
          <Editor bind:this={editor} />
          {#if settings.showsPreview}<Preview />{/if}
        </div>
      {:else}
        <div class="empty">
          <p>No note is open.</p>
          <button class="button" onclick={() => create('note')}>Write a new one</button>
        </div>
      {/if}
    </main>
  </div>
{:else}
  <main class="empty">
    <h1>Notes</h1>
    <p>Your notes are Markdown files in a folder of your own.</p>
    <button class="button" onclick={() => startAfresh()}>Start in Documents/Notes</button>
    <button class="button" onclick={() => chooseFolder()}>Open a folder…</button>
  </main>
{/if}

<style>
  .app {
    display: grid;
    grid-template: minmax(0, 1fr) / 250px minmax(0, 1fr);
    height: 100%;
  }

  nav,
  main {
    display: flex;
    flex-direction: column;
  }

  nav {
    border-right: 1px solid var(--line);
    background: var(--side);
  }

  .tools {
    display: flex;
    gap: 6px;
    padding: 10px;
  }

  .tools input {
    flex: 1;
    min-width: 0;
  }

  .panes {
    display: grid;
    flex: 1;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    grid-template-rows: minmax(0, 1fr);
    min-height: 0;
    font-size: var(--font-size);
  }

  .notice {
    margin: 0;
    padding: 8px 24px;
    background: light-dark(#fff3cd, #4a3d12);
  }

  .empty {
    display: grid;
    place-content: center;
    gap: 10px;
    height: 100%;
    text-align: center;
  }

  .empty h1,
  .empty p {
    margin: 0 0 6px;
  }
</style>
