<div class="card"><p></p></div>

<style lang="scss">
  $unit: 12px;

  .card {
    width: $unit * 10;

    > p {
      margin: 0 $unit;
    }
  }
</style>
