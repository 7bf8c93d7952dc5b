<!-- @component Gives the components inside it a theme. -->
<script lang="ts">
  import { setContext, type Snippet } from 'svelte';
  import { THEME, type Theme } from '../theme/theme.ts';

  let { theme, children }: { theme: Theme; children?: Snippet } = $props();

  setContext(THEME, () => theme);
</script>

{@render children?.()}
