<!-- @component Options that Space or a click turns on and off. Enter submits them. -->
<script lang="ts" generics="Value">
  import { type MultiSelectOptions, useMultiSelectState } from '../state/select.svelte.ts';
  import Options from './Options.svelte';
  import type { Focusable } from './props.ts';

  let props: MultiSelectOptions<Value> & Focusable = $props();

  // svelte-ignore state_referenced_locally
  const list = useMultiSelectState(props);
</script>

<Options name="MultiSelect" {list} of={props} />
