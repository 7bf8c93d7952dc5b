<!-- @component Line breaks. -->
<script lang="ts">
  import Text from './Text.svelte';

  let { count = 1 }: { count?: number } = $props();
</script>

<Text>{'\n'.repeat(Math.max(0, count))}</Text>
