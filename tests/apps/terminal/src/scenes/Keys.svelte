<script lang="ts">
  import { Text, useInput, useStdin, useStdout } from '@rvst/terminal';

  const heard: string[] = $state([]);
  let raw = $state('');
  let isActive = $state(true);
  const { stdin, isRawModeSupported } = useStdin();
  const { stdout } = useStdout();

  stdin.on('data', (data) => (raw = JSON.stringify(data)));
  useInput(
    (input, { name: _, ...key }) => {
      const flags = Object.entries(key).flatMap(([flag, isOn]) => (isOn ? flag : []));
      heard.push([...flags, input].filter(Boolean).join('+'));
      isActive = input !== '.';
    },
    { isActive: () => isActive },
  );
</script>

<Text>{stdout.columns} columns, raw mode {isRawModeSupported}</Text>
<Text>raw {raw}</Text>
<Text>{heard.join(' ')}</Text>
