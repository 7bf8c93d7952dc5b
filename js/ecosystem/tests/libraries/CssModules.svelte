<script>
  let size = $state('40px');
</script>

<button class="box" onclick={() => (size = '90px')}>Grow</button>

<style module>
  .box {
    width: bind(size);
  }
</style>
