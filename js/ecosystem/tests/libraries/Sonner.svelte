<script>
  import { toast, Toaster } from 'svelte-sonner';
</script>

<Toaster closeButton duration={Infinity} />
<button id="save" onclick={() => toast.success('Saved')}>Save</button>
