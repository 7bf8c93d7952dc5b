<script lang="ts">
  import ActivityFeed from '../components/ActivityFeed.svelte';
  import ServiceTable from '../components/ServiceTable.svelte';
  import StatCard from '../components/StatCard.svelte';
  import TrafficChart from '../components/TrafficChart.svelte';
  import { services, stats } from '../state/sample';
</script>

<div class="overview">
  <div class="stats">
    {#each stats as stat (stat.label)}<StatCard {stat} />{/each}
  </div>
  <TrafficChart />
  <div class="lists">
    <section class="card busiest">
      <h2>Busiest services</h2>
      <ServiceTable services={services.slice(0, 4)} />
    </section>
    <section class="card recent">
      <h2>Recent activity</h2>
      <ActivityFeed limit={4} />
    </section>
  </div>
</div>

<style>
  .overview,
  .stats,
  .lists {
    display: grid;
    gap: 14px;
  }

  .stats {
    grid-template-columns: repeat(2, 1fr);
  }

  .busiest {
    padding-bottom: 8px;
  }

  .recent h2 {
    margin-bottom: 12px;
  }

  @container (width >= 720px) {
    .stats {
      grid-template-columns: repeat(4, 1fr);
    }

    .lists {
      grid-template-columns: 2fr 1fr;
    }
  }
</style>
