<!-- @component A line of text. -->
<script lang="ts">
  import { type TextInputOptions, useTextInputState } from '../state/text.svelte.ts';
  import Field from './Field.svelte';
  import type { Focusable } from './props.ts';

  let props: TextInputOptions & Focusable & { placeholder?: string } = $props();

  // svelte-ignore state_referenced_locally
  const field = useTextInputState(props);
</script>

<Field name="TextInput" {field} of={props} />
