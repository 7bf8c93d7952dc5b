<svelte:options
  customElement={{ tag: 'count-badge', props: { count: { type: 'Number', reflect: true } } }}
/>

<script>
  let { count = 0 } = $props();
</script>

<button onclick={() => count++}><slot /></button>

<style>
  button {
    width: 120px;
  }
</style>
