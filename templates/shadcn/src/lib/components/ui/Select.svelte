<script lang="ts">
  import { cn, field, popup, popupItem } from '$lib/classes';
  import Check from '@lucide/svelte/icons/check';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { Select } from 'bits-ui';

  type Props = { id: string; value: string; options: string[] };
  let { id, value = $bindable(), options }: Props = $props();
</script>

<Select.Root type="single" bind:value>
  <Select.Trigger {id} class={cn(field, 'flex items-center justify-between')}>
    {value}
    <ChevronDown class="size-4 text-muted-foreground" />
  </Select.Trigger>
  <Select.Portal>
    <Select.Content class={cn(popup, 'w-(--bits-select-anchor-width)')} sideOffset={4}>
      {#each options as option (option)}
        <Select.Item class={popupItem} value={option} label={option}>
          {option}
          {#if option === value}<Check class="size-4" />{/if}
        </Select.Item>
      {/each}
    </Select.Content>
  </Select.Portal>
</Select.Root>
