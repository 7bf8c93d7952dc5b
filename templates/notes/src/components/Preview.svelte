<script lang="ts">
  import { onMount } from 'svelte';
  import { openElsewhere, openNote } from '../actions';
  import { afterFirstFrame } from '../lib/frames';
  import { isNote, isWithin, linkedPath } from '../lib/paths';
  import { library } from '../state/library.svelte';
  import { note } from '../state/note.svelte';

  /** While the user types, the preview waits for a pause. */
  const PAUSE_MS = 150;

  let article: HTMLElement;
  let markdown = $state.raw<typeof import('../lib/markdown')>();
  let html = $state('');
  let shownPath = '';

  onMount(() => afterFirstFrame(async () => (markdown = await import('../lib/markdown'))));

  $effect(() => {
    const [{ path, text }, render] = [note, markdown?.render];
    if (!render) return;
    const update = () => (html = render(text, path, library.folder));
    if (path !== shownPath) {
      [shownPath, article.scrollTop] = [path, 0];
      return void update();
    }
    const timer = setTimeout(update, PAUSE_MS);
    return () => clearTimeout(timer);
  });

  /** A web address is left to the user's browser. Any other leads to a file in the folder, or nowhere. */
  function follow(event: MouseEvent) {
    const address = (event.target as Element).closest('a')?.getAttribute('href');
    if (typeof address !== 'string' || /^(https?|mailto):/i.test(address)) return;
    event.preventDefault();
    const path = linkedPath(note.path, address);
    if (path && isWithin(path, library.folder))
      void (isNote(path) ? openNote : openElsewhere)(path);
  }
</script>

<!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_noninteractive_element_interactions (Its links have the keys.) -->
<article aria-label="Preview" bind:this={article} onclick={follow}>{@html html}</article>

<style>
  article {
    padding: 20px 28px;
    overflow: auto;
    border-left: 1px solid var(--line);
    line-height: 1.6;
    overflow-wrap: break-word;

    :global {
      & > :first-child {
        margin-top: 0;
      }

      h1,
      h2,
      h3 {
        line-height: 1.25;
      }

      a {
        color: var(--accent);
      }

      img {
        max-width: 100%;
        border-radius: 6px;
      }

      code {
        font: 0.92em monospace;
      }

      pre {
        padding: 12px;
        overflow-x: auto;
        border-radius: 6px;
        background: var(--side);
      }

      blockquote {
        margin-inline: 0;
        padding-left: 14px;
        border-left: 3px solid var(--line);
        color: var(--faint);
      }

      table {
        border-collapse: collapse;
      }

      th,
      td {
        padding: 4px 10px;
        border: 1px solid var(--line);
      }
    }
  }
</style>
