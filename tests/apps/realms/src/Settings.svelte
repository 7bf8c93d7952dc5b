<script>
  const loads = (sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1);
</script>

<svelte:head><title>Settings{loads > 1 ? ` ${loads}` : ''}</title></svelte:head>
<svelte:window onkeydown={({ key }) => key === 'r' && location.reload()} />

<main><button onclick={() => opener.postMessage('Hello from settings')}>Say hello</button></main>

<style>
  main {
    height: 100%;
    background: teal;
  }
  button {
    height: 40px;
  }
</style>
