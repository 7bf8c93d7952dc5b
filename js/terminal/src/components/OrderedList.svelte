<!-- @component A numbered list, of `ListItem` or `li`. -->
<script lang="ts">
  import { useSheet } from '../sheet.ts';
  import { cssOf } from '../style.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import type { Parent } from './props.ts';

  let { children, style, class: name }: Parent = $props();

  useSheet();
  const theme = useComponentTheme('OrderedList');
  const marker = $derived({
    '--rvst-marker': theme.styles.marker?.({}).color,
  });
</script>

<ol class={['rvst-list', name]} style={cssOf(marker, theme.styles.list?.({}), style)}>
  {@render children?.()}
</ol>
