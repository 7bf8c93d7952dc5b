<script lang="ts">
  import type { EditorView } from '@codemirror/view';
  import { onMount, untrack } from 'svelte';
  import { keepPicture } from '../actions';
  import { afterFirstFrame } from '../lib/frames';
  import { library } from '../state/library.svelte';
  import { note } from '../state/note.svelte';

  let parent: HTMLElement;
  let view = $state.raw<EditorView>();
  let show: (text: string) => void;

  export const focus = () => view?.focus();

  function takePictures(data: DataTransfer | null, editor: EditorView): boolean {
    const pictures = [...(data?.files ?? [])].filter((file) => file.type.startsWith('image/'));
    const insert = (markdown: string) => editor.dispatch(editor.state.replaceSelection(markdown));
    for (const picture of pictures) void keepPicture(picture, insert);
    return pictures.length > 0;
  }

  async function start() {
    const { EditorView, stateOf } = await import('../lib/codemirror');
    const listeners = [
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged && `${state.doc}` !== note.text) note.edit(`${state.doc}`);
      }),
      EditorView.domEventHandlers({
        paste: (event, editor) => takePictures(event.clipboardData, editor),
        drop: (event, editor) => takePictures(event.dataTransfer, editor),
      }),
    ];
    show = (text) => view!.setState(stateOf(text, listeners));
    view = new EditorView({ parent });
    if (!library.renaming && document.activeElement === document.body) view.focus();
  }

  onMount(() => {
    const cancel = afterFirstFrame(start);
    return () => (cancel(), view?.destroy());
  });

  // Another note has a history of its own.
  $effect(() => {
    if (view && note.path) untrack(() => show(note.text));
  });

  // A change from outside replaces only what differs, which keeps the caret in its place.
  $effect(() => {
    const [old, { text }] = [`${view?.state.doc}`, note];
    if (!view || old === text) return;
    let [from, kept] = [0, 0];
    const most = Math.min(old.length, text.length);
    while (from < most && old[from] === text[from]) from++;
    while (from + kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    const changes = { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
    untrack(() => view!.dispatch({ changes }));
  });
</script>

<section bind:this={parent}>
  {#if !view}<pre>{note.text.slice(0, 3000)}</pre>{/if}
</section>

<style>
  section {
    overflow: hidden;
  }

  pre {
    margin: 20px 24px;
    font: inherit;
    line-height: 1.6;
    white-space: pre-wrap;
  }
</style>
