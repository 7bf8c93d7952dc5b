<script>
  import { fade } from 'svelte/transition';

  const note = ({ type }) => globalThis.log.push(type);
</script>

<p out:fade|global={{ duration: 50 }} onoutrostart={note} onoutroend={note}>from the server</p>
