<script>
  let { value = $bindable(), step } = $props();
</script>

<button onclick={() => (value += step)}>Step</button>
