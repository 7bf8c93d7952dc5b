<!-- @component Shows that something is under way. For a screen reader it stands still. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import type { Styled } from './props.ts';
  import Text from './Text.svelte';

  let { label, ...rest }: Styled & { label?: string } = $props();

  const theme = useComponentTheme('Spinner');
  const isRead = useIsScreenReaderEnabled();
  const { frames, interval } = $derived(theme.config() as { frames: string[]; interval: number });
  let step = $state(0);

  $effect(() => {
    if (isRead) return;
    const timer = setInterval(() => step++, interval);
    return () => clearInterval(timer);
  });
</script>

<Box role="status" {...theme.styles.container?.({})} {...rest}>
  <Text aria-label="busy:" style="flex:none" {...theme.styles.frame?.({})}>
    {frames[step % frames.length]}
  </Text>
  {#if label}<Text {...theme.styles.label?.({})}>{label}</Text>{/if}
</Box>
