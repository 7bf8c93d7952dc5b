<script>
  import { Limbo, Portal, teleport } from 'svelte-reparent';

  let field = $state();
</script>

<Limbo bind:component={field}><input /></Limbo>
{#each ['left', 'right'] as key (key)}
  <section id={key}>
    <button onclick={() => teleport(field, key)}>Dock</button>
    <Portal {key} component={field} />
  </section>
{/each}
