<script lang="ts">
  import { openNote } from '../actions';
  import { titleOf } from '../lib/paths';
  import { note } from '../state/note.svelte';
  import { search } from '../state/search.svelte';
</script>

<div class="results">
  {#each search.hits ?? [] as { path, parts } (path)}
    <button aria-current={path === note.path} onclick={() => openNote(path)}>
      <strong>{titleOf(path)}</strong>
      <span>
        {#each parts as part, at (at)}{#if at % 2}<mark>{part}</mark>{:else}{part}{/if}{/each}
      </span>
    </button>
  {:else}
    <p role="status">{search.hits ? 'No note has these words.' : 'Reading the notes…'}</p>
  {/each}
</div>

<style>
  .results {
    flex: 1;
    padding: 0 6px;
    overflow-y: auto;
  }

  button {
    display: grid;
    width: 100%;
    padding: 6px 10px;
    border: 0;
    border-radius: 6px;
    background: none;
    color: inherit;
    text-align: start;
    overflow-wrap: anywhere;
  }

  button:hover {
    background: var(--line);
  }

  button[aria-current='true'] {
    background: var(--chosen);
  }

  span,
  p {
    color: var(--faint);
    font-size: 12px;
  }

  p {
    margin: 6px 10px;
  }

  mark {
    background: none;
    color: var(--accent);
    font-weight: 600;
  }
</style>
