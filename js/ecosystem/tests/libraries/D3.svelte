<script>
  import { select, zoom } from 'd3';

  function plot(element) {
    const svg = select(element);
    const layer = svg.select('g');
    svg.call(zoom().on('zoom', ({ transform }) => layer.attr('transform', transform)));
    globalThis.slide = () =>
      svg.select('rect').transition().duration(50).attr('transform', 'translate(40,10)').end();
  }
</script>

<svg width="200" height="200" style="position: absolute; inset: 0" {@attach plot}>
  <g><rect width="10" height="10" transform="scale(2)" /></g>
</svg>
