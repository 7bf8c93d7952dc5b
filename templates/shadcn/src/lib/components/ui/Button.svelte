<script lang="ts">
  import { cn } from '$lib/classes';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  const VARIANTS = {
    default: 'bg-primary px-4 text-primary-foreground shadow-xs hover:bg-primary/90',
    outline: 'border bg-card px-4 shadow-xs hover:bg-accent',
    icon: 'w-9 hover:bg-accent',
  };

  type Props = HTMLButtonAttributes & { variant?: keyof typeof VARIANTS };
  const { variant = 'default', class: extra, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  class={cn(
    'inline-flex h-9 shrink-0 items-center justify-center gap-2 rounded-lg font-medium transition-colors focus-visible:outline-2 [&_svg]:size-4',
    VARIANTS[variant],
    extra,
  )}
  {...rest}
>
  {@render children?.()}
</button>
