<script lang="ts">
  import { Box, Newline, Spacer, Text, Transform, useInput } from '@rvst/terminal';

  let word = $state('one');
  useInput((input) => (word += input));
</script>

<Box borderStyle="round" borderColor="green" paddingX={1} width={24}>
  <Text bold color="redBright">left</Text>
  <Spacer />
  <Text underline>right</Text>
</Box>
<Box style={{ flexDirection: 'column', marginLeft: 2, gap: 1 }}>
  <Text>a<Newline />b <Text inverse>nested</Text></Text>
  <Text class="loud" dimColor>classy</Text>
</Box>
<Box width={8}><Text wrap="truncate">far too long to fit</Text></Box>
<Box width={8}><Text>far too long</Text></Box>
<Transform transform={(line, index) => `${index}:${line.toUpperCase()}`}>
  <Text>{word}<Newline />two</Text>
</Transform>

<style>
  :global(.loud) {
    text-transform: uppercase;
  }
</style>
