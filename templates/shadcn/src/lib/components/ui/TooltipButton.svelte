<script lang="ts">
  import { Tooltip } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  type Props = { label: string; onclick: () => void; children: Snippet };
  const { label, onclick, children }: Props = $props();
</script>

<Tooltip.Provider delayDuration={300}>
  <Tooltip.Root>
    <Tooltip.Trigger aria-label={label} {onclick}>
      {#snippet child({ props })}
        <Button variant="icon" {...props}>{@render children()}</Button>
      {/snippet}
    </Tooltip.Trigger>
    <Tooltip.Portal>
      <Tooltip.Content
        sideOffset={6}
        class="z-50 animate-in rounded-md bg-primary px-2.5 py-1.5 text-xs text-primary-foreground fade-in-0"
      >
        {label}
      </Tooltip.Content>
    </Tooltip.Portal>
  </Tooltip.Root>
</Tooltip.Provider>
