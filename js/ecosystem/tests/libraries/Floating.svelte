<script>
  import { autoUpdate, computePosition, flip, offset, shift } from '@floating-ui/dom';

  function float(tip) {
    const anchor = tip.previousElementSibling;
    return autoUpdate(anchor, tip, async () => {
      const options = { placement: 'top', middleware: [offset(4), flip(), shift()] };
      const { x, y, placement } = await computePosition(anchor, tip, options);
      tip.style.translate = `${x}px ${y}px`;
      tip.title = placement;
    });
  }
</script>

<main style="position: relative; height: 200px; overflow: auto">
  <div style="width: 20px; height: 20px; margin: 100px 0 400px"></div>
  <aside style="position: absolute; top: 0; width: 80px; height: 40px" {@attach float}></aside>
</main>
