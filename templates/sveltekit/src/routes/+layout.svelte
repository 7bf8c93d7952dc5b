<script lang="ts">
  import { page } from '$app/state';

  const { children } = $props();
  const links = { '/': 'Home', '/about': 'About' };
</script>

<nav>
  {#each Object.entries(links) as [href, label] (href)}
    <a {href} aria-current={page.url.pathname === href ? 'page' : undefined}>{label}</a>
  {/each}
</nav>
<main>{@render children()}</main>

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

  nav {
    display: flex;
    gap: 8px;
    padding: 12px 24px;
    border-bottom: 1px solid light-dark(#dfe2ea, #2c303b);
  }

  a {
    padding: 6px 16px;
    border-radius: 8px;
    color: inherit;
    font-weight: 600;
    text-decoration: none;
  }

  a[aria-current] {
    background: #3b4fd8;
    color: white;
  }

  main {
    padding: 16px 40px;
  }
</style>
