<script>
  import { javascript } from '@codemirror/lang-javascript';
  import { basicSetup, EditorView } from 'codemirror';

  const doc = Array.from({ length: 500 }, (_, line) => `let a${line};`).join('\n');

  function edit(parent) {
    const theme = EditorView.theme({ '&': { height: '200px' }, '.cm-line': { height: '20px' } });
    globalThis.view = new EditorView({
      parent,
      doc,
      extensions: [basicSetup, javascript(), theme],
    });
  }
</script>

<div {@attach edit}></div>
