<script>
  import Chart from 'chart.js/auto';

  function draw(canvas) {
    globalThis.chart = new Chart(canvas, {
      type: 'bar',
      data: { labels: ['a', 'b', 'c'], datasets: [{ data: [1, 9, 2], backgroundColor: '#00f' }] },
      options: { animation: false, maintainAspectRatio: false },
    });
  }
</script>

<div style="position: relative; width: 300px; height: 200px"><canvas {@attach draw}></canvas></div>
