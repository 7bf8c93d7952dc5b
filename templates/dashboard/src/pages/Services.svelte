<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import ServiceTable from '../components/ServiceTable.svelte';
  import { services } from '../state/sample';

  let query = $state('');
  const found = $derived(
    services.filter(({ name, region }) =>
      `${name} ${region}`.toLowerCase().includes(query.toLowerCase()),
    ),
  );
</script>

<section class="card">
  <label>
    <Search size={15} />
    <input bind:value={query} aria-label="Filter" placeholder="Filter by name or region" />
  </label>
  <ServiceTable services={found} />
</section>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 8px;
    max-width: 320px;
    margin-bottom: 8px;
    padding: 0 10px;
    border: 1px solid var(--line);
    border-radius: 9px;
    color: var(--muted);
  }

  label:focus-within {
    border-color: var(--accent);
  }

  input {
    flex: 1;
    min-width: 0;
    padding: 8px 0;
    border: 0;
    outline: none;
    background: none;
    color: var(--text);
    font: inherit;
  }

  input::placeholder {
    color: var(--muted);
  }
</style>
