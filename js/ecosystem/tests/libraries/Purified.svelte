<script>
  import purify from 'dompurify';
  import { marked } from 'marked';

  const text = '**bold** [link](javascript:go()) <img alt="x" onerror="go()"><iframe></iframe>';
</script>

<article>{@html purify.sanitize(marked(text))}</article>
