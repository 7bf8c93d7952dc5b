<!-- @component Text that keeps its spaces and line breaks. Its style may also be given as props. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { useSheet } from '../sheet.ts';
  import type { TextProperties } from '../style-properties.ts';
  import { cssOf } from '../style.ts';
  import { type Attributes, isHidden, type Parent, split } from './props.ts';

  let { children, style, class: name, ...rest }: Parent & TextProperties & Attributes = $props();

  useSheet();
  const isRead = useIsScreenReaderEnabled();
  const own = $derived(split(rest));
  const spoken = $derived(
    isRead ? (isHidden(own.attributes) ? '' : own.attributes['aria-label']) : undefined,
  );
  const css = $derived(cssOf(own.style, style));
  // A background ends with the text, where a block's would fill its row.
  const fit = $derived(css?.includes('background') ? 'width:fit-content;max-width:100%;' : '');
</script>

<span {...own.attributes} class={['rvst-text', name]} style={css && fit + css}>
  {#if typeof spoken === 'string'}{spoken}{:else}{@render children?.()}{/if}
</span>
