<script lang="ts">
  import { Box, Text, useInput } from '@rvst/terminal';
  import { ROWS, signOf } from '../../list.ts';

  let chosen = $state(0);
  useInput(() => chosen++);
</script>

<Box flexDirection="column">
  {#each ROWS as row (row)}
    <Box columnGap={1}>
      <Text color="green">{row === chosen ? '>' : '-'}</Text>
      <Text bold={row === chosen}>Row {row}</Text>
    </Box>
  {/each}
  <Text>{signOf(chosen)}</Text>
</Box>
