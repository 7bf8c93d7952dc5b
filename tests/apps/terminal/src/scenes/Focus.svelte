<script lang="ts">
  import { Box, useFocusManager, useInput } from '@rvst/terminal';
  import FocusStop from './FocusStop.svelte';

  const manager = useFocusManager();
  useInput((input) => (input === 'x' ? manager.disableFocus() : manager.focus(input)));
</script>

<Box gap={1}>
  <FocusStop id="a" autoFocus />
  <FocusStop id="b" isActive={false} />
  <FocusStop id="c" />
  <FocusStop id="d" />
</Box>
