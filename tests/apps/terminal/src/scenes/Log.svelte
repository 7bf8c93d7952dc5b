<script lang="ts">
  import { Static, Text, useApp, useInput, useStderr, useStdout } from '@rvst/terminal';
  import { onDestroy } from 'svelte';

  const jobs: string[] = $state(['job 0']);
  const { exit } = useApp();
  const [out, error] = [useStdout(), useStderr()];
  const actions: Record<string, () => unknown> = {
    j: () => jobs.push(`job ${jobs.length}`),
    l: () => console.log('logged'),
    o: () => out.write('to stdout \x1b[2J\n'),
    e: () => error.write('to stderr\n'),
    q: () => (jobs.push('last job'), exit()),
    f: () => exit(new Error('gave up')),
  };
  useInput((input) => actions[input]?.());
  onDestroy(() => console.log('destroyed'));
</script>

<Static items={jobs}>
  {#snippet children(job, index)}
    <Text color="green">{index}. {job}</Text>
  {/snippet}
</Static>
<Text>{jobs.length} done</Text>
