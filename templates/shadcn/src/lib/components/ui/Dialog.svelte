<script lang="ts">
  import { appears, cn } from '$lib/classes';
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';

  type Props = { open: boolean; title: string; description: string; children: Snippet };
  let { open = $bindable(), title, description, children }: Props = $props();
</script>

<Dialog.Root bind:open>
  <Dialog.Portal>
    <Dialog.Overlay class={cn(appears, 'fixed inset-0 z-50 bg-black/50')} />
    <Dialog.Content
      class={cn(
        appears,
        'fixed top-1/2 left-1/2 z-50 w-[min(26rem,100%-2rem)] -translate-1/2 rounded-xl border bg-card p-6 shadow-xl data-[state=open]:zoom-in-95',
      )}
    >
      <Dialog.Title class="text-lg font-semibold">{title}</Dialog.Title>
      <Dialog.Description class="mt-1 mb-5 text-muted-foreground">{description}</Dialog.Description>
      {@render children()}
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>
