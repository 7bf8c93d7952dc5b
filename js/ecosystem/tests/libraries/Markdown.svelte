<script>
  import highlighter from 'highlight.js/lib/core';
  import javascript from 'highlight.js/lib/languages/javascript';
  import 'highlight.js/styles/github.css';
  import markdownIt from 'markdown-it';

  highlighter.registerLanguage('js', javascript);
  const markup = markdownIt().render('# Title\n\n- *one*\n- two\n\n```js\nconst a = 1 < 2;\n```');
  const highlight = (article) => highlighter.highlightElement(article.querySelector('code'));
</script>

<article {@attach highlight}>{@html markup}</article>
