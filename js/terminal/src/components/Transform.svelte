<!-- @component Shows the text of its children, with each line passed through a function. -->
<script lang="ts">
  import type { Parent } from './props.ts';
  import Text from './Text.svelte';

  interface Props extends Parent {
    transform(line: string, index: number): string;
  }

  let { transform, children, ...rest }: Props = $props();

  let source: Element;
  let shown: Element;
  let revision = $state(0);

  $effect(() => {
    const observer = new MutationObserver(() => revision++);
    observer.observe(source, { subtree: true, childList: true, characterData: true });
    return () => observer.disconnect();
  });
  // Written at once, since a Static around it is printed before the next update.
  $effect(() => {
    void revision;
    const lines = (source.textContent ?? '').split('\n');
    shown.textContent = lines.map((line, index) => transform(line, index)).join('\n');
  });
</script>

<Text {...rest}>
  <span hidden bind:this={source}>{@render children?.()}</span><span bind:this={shown}></span>
</Text>
