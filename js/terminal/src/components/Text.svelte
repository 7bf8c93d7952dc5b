<!-- @component Text that keeps its spaces and line breaks. Its style may also be given as props. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { useSheet } from '../sheet.ts';
  import type { TextProperties } from '../style-properties.ts';
  import { cssOf } from '../style.ts';
  import { type Attributes, type Parent, split, spoken } from './props.ts';

  let { children, style, class: name, ...rest }: Parent & TextProperties & Attributes = $props();

  useSheet();
  const isRead = useIsScreenReaderEnabled();
  const own = $derived(split(rest));

  function css(): string | undefined {
    const all = cssOf(own.style, style);
    // A background ends with the text, where a block's would fill its row.
    return all?.includes('background') ? `width:fit-content;max-width:100%;${all}` : all;
  }
</script>

{#snippet label()}{own.attributes['aria-label']}{/snippet}

<!-- One render tag in place of blocks, since each block adds two effects to every text of a list. -->
<span {...own.attributes} class={['rvst-text', name]} style={css()}>
  {@render (isRead ? spoken(own.attributes, label, children) : children)?.()}
</span>
