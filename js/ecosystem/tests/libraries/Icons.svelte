<script>
  import Check from '@lucide/svelte/icons/check';
  import Heart from 'phosphor-svelte/lib/HeartIcon';
</script>

<Check size={48} /><Heart size={64} weight="fill" />
