<script lang="ts">
  import { Tabs } from 'bits-ui';
  import type { Snippet } from 'svelte';

  const { tabs, panel }: { tabs: string[]; panel: Snippet<[tab: string]> } = $props();
</script>

<Tabs.Root value={tabs[0]}>
  <Tabs.List class="inline-flex rounded-lg bg-muted p-1">
    {#each tabs as tab (tab)}
      <Tabs.Trigger
        value={tab}
        class="rounded-md px-3 py-1 font-medium text-muted-foreground focus-visible:outline-2 data-[state=active]:bg-card data-[state=active]:text-foreground data-[state=active]:shadow-sm"
      >
        {tab}
      </Tabs.Trigger>
    {/each}
  </Tabs.List>
  {#each tabs as tab (tab)}
    <Tabs.Content value={tab} class="mt-4">{@render panel(tab)}</Tabs.Content>
  {/each}
</Tabs.Root>
