<script>
  import { hydrate, unmount } from 'svelte';
  import './Badge.svelte';
  import Leaving from './Leaving.svelte';

  let hydrated;

  function adopt(target) {
    target.innerHTML = '<!--[--><p>from the server</p><!--]-->';
    target.firstElementChild.id = 'kept';
    hydrated = hydrate(Leaving, { target, intro: false });
  }
</script>

<count-badge count={2}>Badge</count-badge>
<main {@attach adopt}></main>
<button id="leave" onclick={() => unmount(hydrated, { outro: true })}>Leave</button>
