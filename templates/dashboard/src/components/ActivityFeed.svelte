<script lang="ts">
  import Database from '@lucide/svelte/icons/database';
  import Layers from '@lucide/svelte/icons/layers';
  import Rocket from '@lucide/svelte/icons/rocket';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { activity } from '../state/sample';
  import { settings } from '../state/settings.svelte';

  const { limit }: { limit?: number } = $props();

  const LOOKS = {
    release: { Icon: Rocket, tone: 'accent' },
    alert: { Icon: TriangleAlert, tone: 'warn' },
    scale: { Icon: Layers, tone: 'second' },
    backup: { Icon: Database, tone: 'good' },
  };
  const shown = $derived(
    activity.filter(({ kind }) => settings.alerts || kind !== 'alert').slice(0, limit),
  );
</script>

<ol aria-label="Activity">
  {#each shown as { kind, title, when } (title)}
    {const { Icon, tone } = $derived(LOOKS[kind])}
    <li>
      <span class="tinted" style:--tone="var(--{tone})"><Icon size={15} /></span>
      <p>{title}<small class="muted">{when}</small></p>
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    gap: 10px;
    list-style: none;
  }

  li {
    display: flex;
    align-items: center;
    gap: 10px;
  }

  span {
    display: grid;
    flex: none;
    place-items: center;
    width: 32px;
    height: 32px;
    border-radius: 10px;
  }

  p {
    font-size: 13px;
    font-weight: 500;
  }

  small {
    display: block;
    font-size: 12px;
    font-weight: 400;
  }
</style>
