<script>
  import Adder from './adder.ts?worker';

  let title = $state('Adding');

  const adder = new Adder();
  adder.onmessage = ({ data }) => (title = `Sum ${data}`);
  const numbers = Uint8Array.from({ length: 100 }, (_, at) => at + 1);
  adder.postMessage(numbers, [numbers.buffer]);

  const openSettings = () => open('#settings', 'settings', 'width=320,height=240,left=600,top=300');
  const greet = async () => (title = await __rvst.invoke('greet', title));
</script>

<svelte:head><title>{title}</title></svelte:head>
<svelte:window onmessage={({ data }) => (title = data)} />

<button onclick={openSettings}>Settings</button>
<button onclick={greet}>Greet</button>
<h1>{title}</h1>

<style>
  button {
    height: 40px;
  }
</style>
