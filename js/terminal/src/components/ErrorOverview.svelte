<!-- @component An error's message, and the calls that led to it. -->
<script lang="ts">
  import { useComponentTheme } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import type { Styled } from './props.ts';
  import Text from './Text.svelte';

  let { error, ...rest }: Styled & { error: unknown } = $props();

  const theme = useComponentTheme('ErrorOverview');
  const { message, stack } = $derived(Object(error) as Partial<Error>);
  const calls = $derived(`${stack}`.split('\n').filter((line) => /^\s+at /.test(line)));
</script>

<Box role="alert" {...theme.styles.container?.({})} {...rest}>
  <Box columnGap={1}>
    <Text style="flex:none" {...theme.styles.label?.({})}>&nbsp;ERROR&nbsp;</Text>
    <Text {...theme.styles.message?.({})}>{message ?? error}</Text>
  </Box>
  {#each calls as call, at (at)}
    <Text {...theme.styles.stack?.({})}>{call.trim()}</Text>
  {/each}
</Box>
