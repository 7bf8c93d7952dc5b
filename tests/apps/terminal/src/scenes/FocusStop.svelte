<script lang="ts">
  import { Text, useFocus } from '@rvst/terminal';

  let { id, ...options }: { id: string; autoFocus?: boolean; isActive?: boolean } = $props();

  // svelte-ignore state_referenced_locally
  const stop = useFocus({ id, ...options });
</script>

<Text>{stop.isFocused ? `[${id}]` : id}</Text>
