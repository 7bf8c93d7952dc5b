<script lang="ts">
  import ActivityFeed from '../components/ActivityFeed.svelte';
</script>

<section class="card">
  <ActivityFeed />
</section>
