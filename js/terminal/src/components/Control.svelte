<!-- @component What the inputs share: an element that takes the focus, and hands on its keys. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import { dispatch, type InputHandler, listen } from '../hooks/keys.ts';
  import { useSheet } from '../sheet.ts';
  import { cssOf, type Style } from '../style.ts';
  import type { Attributes, Focusable } from './props.ts';

  interface Props {
    /** The props of the input that it serves. */
    of: Focusable;
    attributes: Attributes;
    themed?: Style;
    handleInput: InputHandler;
    children: Snippet<[isFocused: boolean]>;
  }

  let { of, attributes, themed, handleInput, children }: Props = $props();

  useSheet();
  let element: HTMLElement;
  let hasFocus = $state(false);
  const isEnabled = $derived(!of.isDisabled);

  function take(event: KeyboardEvent | ClipboardEvent): void {
    if (isEnabled && dispatch(event, handleInput)) event.preventDefault();
  }

  /** A key that nothing has the focus for goes to the first input, as on a command line. */
  function takeStray(event: KeyboardEvent | ClipboardEvent): void {
    const isTab = 'key' in event && event.key === 'Tab';
    if (event.target !== document.body || document.activeElement !== document.body || isTab) return;
    element.focus();
    take(event);
  }

  $effect(() => {
    if (!isEnabled) return untrack(() => element.blur());
    const { activeElement: active, body } = document;
    const isFree = !active || active === body || active.matches('[aria-disabled]');
    untrack(() => (isFree || of.autoFocus) && element.focus());
    return listen(takeStray);
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_static_element_interactions -->
<div
  bind:this={element}
  aria-label={of['aria-label']}
  {...attributes}
  aria-disabled={of.isDisabled || undefined}
  tabindex={isEnabled ? 0 : undefined}
  class={['rvst-box rvst-control', of.class]}
  style={cssOf(themed, of.style)}
  onkeydown={take}
  onpaste={take}
  onfocus={() => untrack(() => (hasFocus = true))}
  onblur={() => untrack(() => (hasFocus = false))}
>
  {@render children(hasFocus && isEnabled)}
</div>
