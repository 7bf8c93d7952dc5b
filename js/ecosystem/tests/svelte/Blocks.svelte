<script>
  import { SvelteMap } from 'svelte/reactivity';
  import { innerWidth } from 'svelte/reactivity/window';
  import { writable } from 'svelte/store';

  const store = writable(1);
  const names = new SvelteMap();
  let items = $state([1, 2, 3]);
  let pending = $state(new Promise(() => {}));
  let broken = $state(false);

  function change() {
    items = [3, 1, 4];
    pending = Promise.resolve('done');
    names.set('key', 'value');
    $store++;
    broken = true;
  }
  function fail() {
    throw new Error('broken');
  }
</script>

{#snippet item(value)}<li class={{ odd: value % 2 }} style:order={value} {...{ title: value }}>
    {value}
  </li>{/snippet}

<svelte:head><title>Count {$store}</title></svelte:head>
<button onclick={change}>Change</button>
<main>
  <ul>
    {#each items as value (value)}{@render item(value)}{/each}
  </ul>
  {#await pending}waiting{:then text}{text}{/await}
  {#key $store}{@html `<b>${names.get('key')}</b>`}{/key}
  <svelte:element this={broken ? 'h2' : 'h1'}>{innerWidth.current}</svelte:element>
  <svelte:boundary>
    {broken ? fail() : 'whole'}
    {#snippet failed(error)}{error.message}{/snippet}
  </svelte:boundary>
</main>
