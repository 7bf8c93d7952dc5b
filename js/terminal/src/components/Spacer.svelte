<!-- @component Takes up the room that is left in a Box. -->
<script lang="ts">
  import Box from './Box.svelte';
  import type { Styled } from './props.ts';

  let props: Styled = $props();
</script>

<Box flexGrow={1} {...props} />
