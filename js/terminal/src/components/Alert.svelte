<!-- @component A message in a frame, with the colour and the sign of its variant. -->
<script lang="ts">
  import { useComponentTheme, type Variant } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import type { Parent } from './props.ts';
  import Text from './Text.svelte';

  interface Props extends Parent {
    variant?: Variant;
    title?: string;
  }

  let { variant = 'info', title, children, ...rest }: Props = $props();

  const theme = useComponentTheme('Alert');
</script>

<Box role="alert" {...theme.styles.container?.({ variant })} {...rest}>
  <Text aria-label="{variant}:" style="flex:none" {...theme.styles.icon?.({ variant })}>
    {theme.config({ variant }).icon}
  </Text>
  <Box flexDirection="column" flexGrow={1}>
    {#if title}<Text {...theme.styles.title?.({ variant })}>{title}</Text>{/if}
    <Text {...theme.styles.message?.({ variant })} {children} />
  </Box>
</Box>
