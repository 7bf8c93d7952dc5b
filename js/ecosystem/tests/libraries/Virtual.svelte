<script>
  import * as virtual from '@tanstack/virtual-core';

  let rows = $state([]);

  function virtualize(list) {
    const virtualizer = new virtual.Virtualizer({
      count: 10_000,
      overscan: 0,
      estimateSize: () => 25,
      getScrollElement: () => list,
      observeElementRect: virtual.observeElementRect,
      observeElementOffset: virtual.observeElementOffset,
      scrollToFn: virtual.elementScroll,
      onChange: (self) => (rows = self.getVirtualItems()),
    });
    virtualizer._willUpdate();
    return virtualizer._didMount();
  }
</script>

<main style="height: 100px; overflow: auto" {@attach virtualize}>
  <div style="position: relative; height: 250000px">
    {#each rows as { index, start } (index)}
      <b style="position: absolute; top: {start}px">{index},</b>
    {/each}
  </div>
</main>
