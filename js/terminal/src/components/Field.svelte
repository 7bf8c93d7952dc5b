<!-- @component Draws the state of a text input, with its cursor as an inverted cell. -->
<script lang="ts">
  import type { TextInputState } from '../state/text.svelte.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import Control from './Control.svelte';
  import type { Focusable } from './props.ts';
  import Text from './Text.svelte';

  interface Props {
    /** The input's name in the theme. */
    name: string;
    field: TextInputState;
    of: Focusable & { placeholder?: string };
  }

  let { name, field, of }: Props = $props();

  // svelte-ignore state_referenced_locally
  const theme = useComponentTheme(name);

  /** The text in runs, each with the part of the theme that styles it. */
  function runs(isFocused: boolean): [text: string, part: string][] {
    const [before, under, after] = field.parts;
    const kind = field.value ? 'suggestion' : 'placeholder';
    const hint = [...(field.value ? (isFocused ? field.suggestion : '') : (of.placeholder ?? ''))];
    const cursor = isFocused ? under || hint.shift() || '\u00a0' : under;
    return [
      [before, 'value'],
      [cursor, isFocused ? 'cursor' : 'value'],
      [after, 'value'],
      [hint.join(''), kind],
    ];
  }
</script>

<Control
  {of}
  attributes={{ role: 'textbox', 'aria-label': of['aria-label'] ?? of.placeholder }}
  themed={{ minHeight: 1, ...theme.styles.container?.({ isDisabled: of.isDisabled }) }}
  handleInput={field.handleInput}
>
  {#snippet children(isFocused)}
    <Text style="white-space:break-spaces">
      {#each runs(isFocused) as [text, part], at (at)}<Text
          {...theme.styles[part]?.({ isFocused, isDisabled: of.isDisabled })}
          style="white-space:inherit"
        >
          {text}
        </Text>{/each}
    </Text>
  {/snippet}
</Control>
