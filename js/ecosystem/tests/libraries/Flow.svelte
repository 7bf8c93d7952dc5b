<script>
  import { SvelteFlow } from '@xyflow/svelte';
  import '@xyflow/svelte/dist/style.css';

  const node = (id, x, y) => ({ id, position: { x, y }, data: { label: id } });
  let nodes = $state.raw([node('a', 20, 20), node('b', 20, 200), node('c', 250, 200)]);
  let edges = $state.raw([{ id: 'first', source: 'a', target: 'b' }]);
</script>

<div style="height: 400px"><SvelteFlow bind:nodes bind:edges /></div>
<output>{edges.map(({ source, target }) => source + target).join()}</output>
