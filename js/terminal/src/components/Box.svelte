<!-- @component A flex container. Its style may also be given as props. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { useSheet } from '../sheet.ts';
  import type { BoxProperties } from '../style-properties.ts';
  import { cssOf } from '../style.ts';
  import { type Attributes, isHidden, type Parent, split } from './props.ts';

  let { children, style, class: name, ...rest }: Parent & BoxProperties & Attributes = $props();

  useSheet();
  const isRead = useIsScreenReaderEnabled();
  const own = $derived(split(rest));
</script>

<div
  {...own.attributes}
  class={['rvst-box', name]}
  style={cssOf(own.style, style, isRead ? 'border-style:none' : undefined)}
>
  {#if !isRead || !isHidden(own.attributes)}
    {#if isRead && own.attributes['aria-label']}
      {own.attributes['aria-label']}
    {:else}
      {@render children?.()}
    {/if}
  {/if}
</div>
