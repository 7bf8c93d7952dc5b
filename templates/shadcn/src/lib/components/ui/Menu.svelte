<script lang="ts">
  import { cn, popup, popupItem } from '$lib/classes';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { DropdownMenu } from 'bits-ui';
  import Button from './Button.svelte';

  type Item = { label: string; destructive?: boolean; onSelect: () => void };
  const { label, items }: { label: string; items: Item[] } = $props();
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger aria-label={label}>
    {#snippet child({ props })}
      <Button variant="icon" {...props}><Ellipsis /></Button>
    {/snippet}
  </DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class={popup} align="end" sideOffset={4}>
      {#each items as { label, destructive, onSelect } (label)}
        <DropdownMenu.Item class={cn(popupItem, destructive && 'text-destructive')} {onSelect}>
          {label}
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>
