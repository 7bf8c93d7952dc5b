<script lang="ts">
  import {
    Alert,
    Badge,
    Box,
    ErrorOverview,
    ListItem,
    OrderedList,
    ProgressBar,
    Spinner,
    StatusMessage,
    Text,
    UnorderedList,
    useInput,
  } from '@rvst/terminal';

  let value = $state(30);
  useInput((_, key) => key.rightArrow && (value += 40));
  const error = { message: 'It broke', stack: 'Error: It broke\n    at work (job.js:1:2)' };
</script>

<Alert variant="error" title="Failed" style={{ width: 20 }}>No disk</Alert>
{#each ['success', 'error', 'warning', 'info'] as const as variant (variant)}
  <StatusMessage {variant}>is {variant}</StatusMessage>
{/each}
<Badge color="green">pass</Badge>
<Box><Text>[</Text><ProgressBar {value} style={{ width: 10 }} /><Text>]</Text></Box>
<ErrorOverview {error} />
<OrderedList>
  <ListItem>first</ListItem>
  <ListItem>
    second
    <UnorderedList><ListItem><Text>inner</Text></ListItem></UnorderedList>
  </ListItem>
</OrderedList>
<Spinner label="Working" />
