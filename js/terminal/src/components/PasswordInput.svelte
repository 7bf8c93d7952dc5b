<!-- @component A line of text that is shown as a mask. -->
<script lang="ts">
  import { type PasswordInputOptions, usePasswordInputState } from '../state/text.svelte.ts';
  import Field from './Field.svelte';
  import type { Focusable } from './props.ts';

  let props: PasswordInputOptions & Focusable & { placeholder?: string } = $props();

  // svelte-ignore state_referenced_locally
  const field = usePasswordInputState(props);
</script>

<Field name="PasswordInput" {field} of={props} />
