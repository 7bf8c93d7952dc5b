<!-- @component A short label on a colour. -->
<script lang="ts">
  import { useComponentTheme } from '../theme/theme.ts';
  import type { Parent } from './props.ts';
  import Text from './Text.svelte';

  let { color, children, ...rest }: Parent & { color?: string } = $props();

  const theme = useComponentTheme('Badge');
  const own = $derived({ flexShrink: 0, ...theme.styles.label?.({ color }) });
</script>

<Text {...own} {...rest}>&nbsp;{@render children?.()}&nbsp;</Text>
