<!-- @component A flex container. Its style may also be given as props. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { useSheet } from '../sheet.ts';
  import type { BoxProperties } from '../style-properties.ts';
  import { cssOf } from '../style.ts';
  import { type Attributes, type Parent, split, spoken } from './props.ts';

  let { children, style, class: name, ...rest }: Parent & BoxProperties & Attributes = $props();

  useSheet();
  const isRead = useIsScreenReaderEnabled();
  const own = $derived(split(rest));
</script>

{#snippet label()}{own.attributes['aria-label']}{/snippet}

<div
  {...own.attributes}
  class={['rvst-box', name]}
  style={cssOf(own.style, style, isRead ? 'border-style:none' : undefined)}
>
  {@render (isRead ? spoken(own.attributes, label, children) : children)?.()}
</div>
