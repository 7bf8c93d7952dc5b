<!-- @component A message after the sign of its variant. -->
<script lang="ts">
  import { useComponentTheme, type Variant } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import type { Parent } from './props.ts';
  import Text from './Text.svelte';

  let { variant = 'info', children, ...rest }: Parent & { variant?: Variant } = $props();

  const theme = useComponentTheme('StatusMessage');
</script>

<Box role="status" {...theme.styles.container?.({ variant })} {...rest}>
  <Text aria-label="{variant}:" style="flex:none" {...theme.styles.icon?.({ variant })}>
    {theme.config({ variant }).icon}
  </Text>
  <Text {...theme.styles.message?.({ variant })} {children} />
</Box>
