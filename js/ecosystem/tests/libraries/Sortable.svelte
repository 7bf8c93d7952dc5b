<script>
  import { dndzone } from 'svelte-dnd-action';
  import { flip } from 'svelte/animate';

  let items = $state(['a', 'b', 'c'].map((id) => ({ id })));
  const follow = ({ detail }) => (items = detail.items);
</script>

<section use:dndzone={{ items, flipDurationMs: 20 }} onconsider={follow} onfinalize={follow}>
  {#each items as { id } (id)}
    <div {id} style="height: 50px" animate:flip={{ duration: 20 }}>{id}</div>
  {/each}
</section>
