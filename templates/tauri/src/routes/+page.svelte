<script lang="ts">
  import { invoke } from '@tauri-apps/api/core';
  import { listen } from '@tauri-apps/api/event';
  import { platform } from '@tauri-apps/plugin-os';

  let name = $state('');
  let greeting = $state('');
  let count = $state(0);

  async function greet(event: SubmitEvent) {
    event.preventDefault();
    greeting = await invoke<string>('greet', { name }).catch(String);
  }

  $effect(() => {
    const listening = listen<number>('greeted', ({ payload }) => (count = payload));
    return () => void listening.then((stop) => stop());
  });
</script>

<main>
  <h1>Hello from Tauri</h1>
  <p>Running on {platform()}, with no webview.</p>
  <form onsubmit={greet}>
    <input aria-label="Name" placeholder="Your name" bind:value={name} />
    <button>Greet</button>
  </form>
  <p role="status">{greeting}</p>
  <p>Greetings so far: <output aria-label="Count">{count}</output></p>
</main>

<style>
  :global(body) {
    margin: 0;
    color-scheme: light dark;
    background: light-dark(#f3f4f8, #12141a);
    color: light-dark(#1b1f2a, #eceef4);
    font:
      16px/1.5 Inter,
      system-ui,
      sans-serif;
  }

  main {
    padding: 24px 40px;
  }

  form {
    display: flex;
    gap: 12px;
  }

  input,
  button {
    padding: 10px 20px;
    border: 1px solid light-dark(#c9cedb, #3d4352);
    border-radius: 10px;
    background: light-dark(white, #12141a);
    color: inherit;
    font: inherit;
  }

  button {
    border-color: transparent;
    background: #3b4fd8;
    color: white;
  }
</style>
