<!-- @component An item of an OrderedList or an UnorderedList. -->
<script lang="ts">
  import { cssOf } from '../style.ts';
  import type { Parent } from './props.ts';

  let { children, style, class: name }: Parent = $props();
</script>

<li class={name} style={cssOf(style)}>{@render children?.()}</li>
