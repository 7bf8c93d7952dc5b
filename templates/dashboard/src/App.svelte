<script lang="ts">
  import Sidebar from './components/Sidebar.svelte';
  import TitleBar from './components/TitleBar.svelte';
  import { routeOf } from './routes';
  import { settings } from './state/settings.svelte';

  let route = $state.raw(routeOf(location.hash));

  $effect(() => {
    document.documentElement.dataset.theme = settings.theme;
  });
</script>

<svelte:window onhashchange={() => (route = routeOf(location.hash))} />

<div class="window">
  <TitleBar />
  <Sidebar current={route} />
  {#key route}
    <main>
      <header>
        <h1>{route.title}</h1>
        <p class="muted">{route.about}</p>
      </header>
      <route.page />
    </main>
  {/key}
</div>

<style>
  .window {
    display: grid;
    grid-template: auto minmax(0, 1fr) / auto minmax(0, 1fr);
    height: 100vh;
  }

  main {
    container-type: inline-size;
    overflow: auto;
    padding: 20px 24px;
    border: solid var(--line);
    border-width: 1px 0 0 1px;
    border-top-left-radius: 16px;
    background: var(--page);
  }

  header {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    column-gap: 12px;
    margin-bottom: 16px;
  }

  h1 {
    font-size: 22px;
    letter-spacing: -0.02em;
  }
</style>
