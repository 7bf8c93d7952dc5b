<script lang="ts">
  import { save, settings } from '../state/settings.svelte';

  let draft = $derived.by(() => {
    const copy = $state({ ...settings });
    return copy;
  });
  let saved = $state(false);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    save(draft);
    saved = true;
  }
</script>

<form class="card" onsubmit={submit} oninput={() => (saved = false)}>
  <label>
    Workspace
    <input type="text" bind:value={draft.workspace} required maxlength="40" />
  </label>
  <label>
    Theme
    <select bind:value={draft.theme}>
      <option value="system">Follow the system</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  </label>
  <label>
    A service is slow above {draft.latencyLimit} ms
    <input type="range" bind:value={draft.latencyLimit} min="50" max="400" step="10" />
  </label>
  <label class="inline">
    <input type="checkbox" bind:checked={draft.alerts} />
    Show alerts in the activity feed
  </label>
  <div class="inline">
    <button>Save</button>
    {#if saved}<output>Saved</output>{/if}
  </div>
</form>

<style>
  form {
    display: grid;
    gap: 18px;
    max-width: 480px;
    padding: 20px;
    accent-color: var(--button);
  }

  label {
    display: grid;
    gap: 6px;
    font-weight: 500;
  }

  .inline {
    display: flex;
    align-items: center;
    gap: 10px;
  }

  input[type='text'],
  select {
    padding: 8px 10px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--page);
    color: inherit;
    font: inherit;
    font-weight: 400;
  }

  button {
    padding: 8px 20px;
    border-radius: 9px;
    background: var(--button);
    color: white;
    font-weight: 600;
  }

  output {
    color: var(--good);
  }
</style>
