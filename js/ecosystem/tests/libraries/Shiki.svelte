<script>
  import { createHighlighterCore } from 'shiki/core';
  import { createOnigurumaEngine } from 'shiki/engine/oniguruma';
  import json from 'shiki/langs/json.mjs';
  import nord from 'shiki/themes/nord.mjs';
  import wasm from 'shiki/wasm';

  const engine = createOnigurumaEngine(wasm);
  const ready = createHighlighterCore({ themes: [nord], langs: [json], engine });
  const options = { lang: 'json', theme: 'nord', tokenizeTimeLimit: 0 };
</script>

{#await ready then highlighter}
  {@html highlighter.codeToHtml('{"café":[12,true]}', options)}
{/await}
