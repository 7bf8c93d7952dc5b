<script lang="ts">
  let count = $state(0);
</script>

<h1>Hello from SvelteKit</h1>
<p>Edit <code>src/routes/+page.svelte</code> to make it yours.</p>
<button onclick={() => count++}>Add one</button>
<output aria-label="Count">{count}</output>

<style>
  button {
    margin-right: 12px;
    padding: 10px 20px;
    border: 1px solid light-dark(#c9cedb, #3d4352);
    border-radius: 10px;
    background: none;
    color: inherit;
    font: inherit;
  }
</style>
