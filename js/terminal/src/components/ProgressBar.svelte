<!-- @component A bar as wide as its room, filled to `value` percent. -->
<script lang="ts">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import { cssOf } from '../style.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import type { Styled } from './props.ts';

  let { value, ...rest }: Styled & { value: number; 'aria-label'?: string } = $props();

  /** Each part holds more characters than it has room for, and is cut to its width. */
  const CUT = 'overflow:clip;white-space:pre;min-width:0';
  const theme = useComponentTheme('ProgressBar');
  const isRead = useIsScreenReaderEnabled();
  const percent = $derived(Math.min(100, Math.max(0, value || 0)));
  let room = $state(innerWidth);
  const run = (character: unknown) => `${character}`.repeat(Math.ceil(room / 6));
  const spoken = $derived(`${rest['aria-label'] ?? 'progress'}: ${Math.round(percent)}%`);
</script>

<svelte:window bind:innerWidth={room} />

<Box
  role="progressbar"
  aria-valuenow={percent}
  width="100%"
  {...theme.styles.container?.({})}
  {...rest}
  style={isRead ? undefined : rest.style}
  aria-label={isRead ? spoken : (rest['aria-label'] ?? 'progress')}
>
  <span
    aria-hidden="true"
    style={cssOf(theme.styles.completed?.({}), `${CUT};width:0;flex:${percent} 0 0`)}
  >
    {run(theme.config().completedCharacter)}
  </span>
  <span
    aria-hidden="true"
    style={cssOf(theme.styles.remaining?.({}), `${CUT};width:0;flex:${100 - percent} 0 0`)}
  >
    {run(theme.config().remainingCharacter)}
  </span>
</Box>
