<!-- @component An address, which is offered a domain once it has its `@`. -->
<script lang="ts">
  import { type EmailInputOptions, useEmailInputState } from '../state/email.ts';
  import Field from './Field.svelte';
  import type { Focusable } from './props.ts';

  let props: EmailInputOptions & Focusable & { placeholder?: string } = $props();

  // svelte-ignore state_referenced_locally
  const field = useEmailInputState(props);
</script>

<Field name="EmailInput" {field} of={props} />
