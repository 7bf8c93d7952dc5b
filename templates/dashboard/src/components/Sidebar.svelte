<script lang="ts">
  import { type Route, routes } from '../routes';

  const { current }: { current: Route } = $props();
</script>

<nav aria-label="Pages">
  {#each routes as route (route)}
    <a
      href={route.hash}
      aria-label={route.title}
      aria-current={route === current ? 'page' : undefined}
    >
      <route.icon size={17} />
      <span>{route.title}</span>
    </a>
  {/each}
  <div class="budget card">
    <p><b>62%</b> <span class="muted">of the budget</span></p>
    <div class="track"><div class="used"></div></div>
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    gap: 2px;
    width: 188px;
    padding: 4px 10px 12px;
    user-select: none;
  }

  a {
    display: flex;
    align-items: center;
    gap: 10px;
    padding: 9px 10px;
    border-radius: 9px;
    color: var(--muted);
    font-weight: 500;
    text-decoration: none;
  }

  a:hover {
    background: var(--hover);
    color: var(--text);
  }

  a[aria-current] {
    background: color-mix(in srgb, var(--accent) 14%, transparent);
    color: var(--accent);
  }

  .budget {
    margin-top: auto;
    padding: 12px;
    font-size: 13px;
  }

  .track {
    margin-top: 8px;
    border-radius: 3px;
    background: var(--hover);
  }

  .used {
    width: 62%;
    height: 6px;
    border-radius: inherit;
    background: linear-gradient(90deg, var(--accent), var(--second));
  }

  @media (width < 760px) {
    nav {
      width: auto;
    }

    a span,
    .budget {
      display: none;
    }
  }
</style>
