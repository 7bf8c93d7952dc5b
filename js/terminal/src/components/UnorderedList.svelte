<!-- @component A list with bullets, of `ListItem` or `li`. -->
<script lang="ts">
  import { useSheet } from '../sheet.ts';
  import { cssOf } from '../style.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import type { Parent } from './props.ts';

  let { children, style, class: name }: Parent = $props();

  useSheet();
  const theme = useComponentTheme('UnorderedList');
  const marker = $derived({
    listStyleType: JSON.stringify(`${theme.config().marker} `),
    '--rvst-marker': theme.styles.marker?.({}).color,
  });
</script>

<ul class={['rvst-list', name]} style={cssOf(marker, theme.styles.list?.({}), style)}>
  {@render children?.()}
</ul>
