<!-- @component Takes `y` or `n`, or Enter for the default. -->
<script lang="ts">
  import { type ConfirmInputOptions, useConfirmInputState } from '../state/confirm.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import Control from './Control.svelte';
  import type { Focusable } from './props.ts';
  import Text from './Text.svelte';

  let props: ConfirmInputOptions & Focusable = $props();

  const theme = useComponentTheme('ConfirmInput');
  // svelte-ignore state_referenced_locally
  const question = useConfirmInputState(props);
</script>

<Control of={props} attributes={{ role: 'group' }} handleInput={question.handleInput}>
  {#snippet children(isFocused)}
    <Text {...theme.styles.input?.({ isFocused, isDisabled: props.isDisabled })}>
      {question.hint}
    </Text>
  {/snippet}
</Control>
