<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import type { Service } from '../state/sample';
  import { settings } from '../state/settings.svelte';

  const { services }: { services: Service[] } = $props();

  const columns: [keyof Service, string][] = [
    ['name', 'Service'],
    ['region', 'Region'],
    ['requests', 'Requests'],
    ['latency', 'Latency'],
  ];
  let key = $state<keyof Service>('requests');
  let ascending = $state(false);

  const sorted = $derived(
    services.toSorted((a, b) => (a[key] < b[key] ? -1 : +(a[key] > b[key])) * (ascending ? 1 : -1)),
  );

  function sortBy(column: keyof Service) {
    ascending = column !== key || !ascending;
    key = column;
  }
</script>

<table aria-label="Services">
  <thead>
    <tr>
      {#each columns as [column, title] (column)}
        <th
          class={column}
          aria-sort={column !== key ? undefined : ascending ? 'ascending' : 'descending'}
        >
          <button onclick={() => sortBy(column)}>
            {title}
            {#if column === key}
              {#if ascending}<ArrowUp size={12} />{:else}<ArrowDown size={12} />{/if}
            {/if}
          </button>
        </th>
      {/each}
      <th>Status</th>
    </tr>
  </thead>
  <tbody>
    {#each sorted as { name, region, requests, latency } (name)}
      {const slow = $derived(latency > settings.latencyLimit)}
      <tr>
        <td class="name">{name}</td>
        <td class="region muted">{region}</td>
        <td>{requests}k</td>
        <td>{latency} ms</td>
        <td>
          <span class="tinted" style:--tone="var(--{slow ? 'warn' : 'good'})">
            {slow ? 'Slow' : 'Healthy'}
          </span>
        </td>
      </tr>
    {:else}
      <tr><td colspan="5" class="muted">No service matches.</td></tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 13px;
    font-variant-numeric: tabular-nums;
    table-layout: fixed;
  }

  th {
    padding: 0;
    color: var(--muted);
    font-size: 12px;
    font-weight: 500;
    text-align: left;
  }

  th[aria-sort],
  button:hover {
    color: var(--text);
  }

  button {
    display: flex;
    align-items: center;
    gap: 4px;
    padding: 8px 0;
  }

  td {
    padding: 9px 0;
    border-top: 1px solid var(--line);
  }

  td.name {
    font-weight: 600;
  }

  span {
    padding: 2px 8px;
    border-radius: 99px;
    font-size: 12px;
    font-weight: 600;
  }

  @container (width < 440px) {
    .region {
      display: none;
    }
  }
</style>
