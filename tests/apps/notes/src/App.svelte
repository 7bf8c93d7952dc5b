<script lang="ts">
  let notes = $state(Array.from({ length: 30 }, (_, index) => `Note ${index + 1}`));
  let draft = $state('');
  let status = $state('');

  function add(event: SubmitEvent) {
    event.preventDefault();
    notes.unshift(draft);
    draft = '';
  }

  function save() {
    status = 'Saving';
    setTimeout(() => (status = 'Saved'), 2000);
  }

  function fail() {
    throw new Error('the handler failed');
  }
</script>

<main>
  <h1>My notes</h1>
  <form onsubmit={add}>
    <input aria-label="New note" placeholder="Write here" bind:value={draft} />
    <button>Add</button>
  </form>
  <ul aria-label="Notes">
    {#each notes as note, index (note)}
      <li>
        {note}
        <button aria-label="Remove {note}" onclick={() => notes.splice(index, 1)}>×</button>
      </li>
    {/each}
  </ul>
  <button id="save" onclick={save}>Save</button>
  <button id="fail" onclick={fail}>Fail</button>
  <p role="status">{status}</p>
</main>

<style>
  main {
    padding: 8px 16px;
    font: 16px/24px sans-serif;
  }
  h1 {
    margin: 0;
    font-size: 20px;
  }
  ul {
    height: 120px;
    margin: 8px 0;
    padding: 0;
    overflow-y: auto;
  }
  li {
    display: flex;
    justify-content: space-between;
    padding: 2px 16px 2px 0;
  }
</style>
