<!-- @component Options, of which Enter or a click chooses one. -->
<script lang="ts" generics="Value">
  import { type SelectOptions, useSelectState } from '../state/select.svelte.ts';
  import Options from './Options.svelte';
  import type { Focusable } from './props.ts';

  let props: SelectOptions<Value> & Focusable = $props();

  // svelte-ignore state_referenced_locally
  const list = useSelectState(props);
</script>

<Options name="Select" {list} of={props} />
