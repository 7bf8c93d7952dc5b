<script>
  import { afterUpdate } from 'svelte';

  let count = 0;
  let outer = 0;
  let last;
  $: double = count * 2;
  afterUpdate(() => (last.title = double));
</script>

<div on:click={() => outer++}>
  <a href="#away" on:click|preventDefault|stopPropagation={() => count++}>Add</a>
  <button on:click|once={() => (count += 10)}>Once</button>
</div>
<output bind:this={last}>{count} {double} {outer}</output>
