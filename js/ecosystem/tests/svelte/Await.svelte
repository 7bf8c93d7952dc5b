<script>
  let count = $state(1);
  const double = (value) => new Promise((resolve) => setTimeout(resolve, 10, value * 2));
</script>

<button onclick={() => count++}>Add</button>
<svelte:boundary>
  <output>{count} {await double(count)}</output>
  {#snippet pending()}<output>waiting</output>{/snippet}
</svelte:boundary>
