<script>
  import { BarChart } from 'layerchart';

  const data = [10, 40, 20].map((value, index) => ({ name: `Q${index + 1}`, value }));
</script>

<div style="width: 400px; height: 240px"><BarChart {data} x="name" y="value" /></div>
