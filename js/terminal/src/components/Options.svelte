<!-- @component Draws the state of a Select or a MultiSelect. -->
<script lang="ts" generics="Value">
  import { useIsScreenReaderEnabled } from '../hooks/app.ts';
  import type { ListState } from '../state/select.svelte.ts';
  import { useComponentTheme } from '../theme/theme.ts';
  import Box from './Box.svelte';
  import Control from './Control.svelte';
  import type { Focusable } from './props.ts';
  import Text from './Text.svelte';

  interface Props {
    name: 'Select' | 'MultiSelect';
    list: ListState<Value, unknown>;
    of: Focusable;
  }

  let { name, list, of }: Props = $props();

  // svelte-ignore state_referenced_locally
  const theme = useComponentTheme(name);
  const isRead = useIsScreenReaderEnabled();

  const rows = (hasFocus: boolean) =>
    list.visibleOptions.map(({ index, label, isFocused, isSelected }) => {
      const state = { isFocused: hasFocus && isFocused, isSelected, isDisabled: of.isDisabled };
      const { pointer, mark } = theme.config(state);
      return { index, label, isSelected, state, pointer, mark };
    });
</script>

<Control
  {of}
  attributes={{ role: 'listbox', 'aria-multiselectable': name === 'MultiSelect' }}
  themed={theme.styles.container?.({ isDisabled: of.isDisabled })}
  handleInput={list.handleInput}
>
  {#snippet children(hasFocus)}
    {#each rows(hasFocus) as { index, label, isSelected, state, pointer, mark } (index)}
      <Box
        role="option"
        aria-selected={isSelected}
        onclick={() => of.isDisabled || list.choose(index)}
        {...theme.styles.option?.(state)}
      >
        <Text
          style="flex:none;visibility:{state.isFocused ? 'inherit' : 'hidden'}"
          {...theme.styles.pointer?.(state)}
        >
          {isRead ? '>' : pointer}
        </Text>
        <Text {...theme.styles.label?.(state)}>{label}</Text>
        {#if isSelected}
          <Text aria-label="(selected)" style="flex:none" {...theme.styles.mark?.(state)}>
            {mark}
          </Text>
        {/if}
      </Box>
    {/each}
  {/snippet}
</Control>
