<script>
  import katex from 'katex';
  import 'katex/dist/katex.css';

  const markup = katex.renderToString(String.raw`\frac{a}{b}^2`, { displayMode: true });
</script>

{@html markup}
