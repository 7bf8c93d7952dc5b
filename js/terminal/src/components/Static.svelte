<!-- @component Prints each new item once, above the live part of the app. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import { currentTerminal } from '../host.ts';
  import Box from './Box.svelte';
  import type { Styled } from './props.ts';

  interface Props extends Styled {
    items: Item[];
    children: Snippet<[item: Item, index: number]>;
  }

  let { items, children, ...rest }: Props = $props();

  /** Far above the page, where nothing else is painted. */
  const ASIDE = 'position: fixed; left: 0; right: 0; bottom: calc(100% + 1000lh)';
  // A window has no scrollback to print to, so there the items stay in the page.
  const terminal = currentTerminal();
  let printed = $state(0);
  let element = $state<Element>();

  $effect(() => {
    if (!terminal) return;
    if (element && items.length > printed) terminal.printElement(element);
    printed = items.length;
  });
</script>

{#if items.length > printed}
  <div bind:this={element} style={terminal && ASIDE}>
    <Box flexDirection="column" {...rest}>
      {#each items.slice(printed) as item, at (printed + at)}
        {@render children(item, printed + at)}
      {/each}
    </Box>
  </div>
{/if}
