<!-- Only the rows in view exist, so a folder may hold any number of notes. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { openNote, rename } from '../actions';
  import { showRowMenu } from '../desktop';
  import { folderOf, nameOf, titleOf } from '../lib/paths';
  import { library, type Row } from '../state/library.svelte';
  import { note } from '../state/note.svelte';

  const ROW = 28;

  /** `onopen` runs when the user is done here, and wants to write. */
  let { onopen }: { onopen: () => void } = $props();

  let list: HTMLElement;
  let scrollTop = $state(0);
  let height = $state(innerHeight);
  let current = $derived(library.renaming || note.path);

  const first = $derived(Math.floor(scrollTop / ROW));
  const shown = $derived(library.rows.slice(first, first + Math.ceil(height / ROW) + 1));
  const place = $derived(library.rows.findIndex((row) => row.path === current));

  $effect(() => {
    const top = place * ROW;
    const [least, most] = untrack(() => [top + ROW - height, top]);
    if (place >= 0 && (list.scrollTop < least || list.scrollTop > most))
      list.scrollTop = Math.min(Math.max(list.scrollTop, least), most);
  });

  const labelOf = ({ path, isFolder }: Row) => (isFolder ? nameOf(path) : titleOf(path));

  async function activate({ path, isFolder }: Row) {
    current = path;
    if (!isFolder) await openNote(path).then(onopen);
    else if (library.isUnfolded(path)) library.fold(path);
    else await library.unfold(path);
  }

  function onkeydown(event: KeyboardEvent) {
    const [row, { length }] = [library.rows[place], library.rows];
    const to = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: length - 1 }[event.key];
    const isUnfolded = !!row && library.isUnfolded(row.path);
    const toggles = row?.isFolder && event.key === (isUnfolded ? 'ArrowLeft' : 'ArrowRight');
    if (event.target !== list) return;
    if (to !== undefined) current = library.rows[to]?.path ?? current;
    else if (row && (toggles || event.key === 'Enter' || event.key === ' ')) void activate(row);
    else if (row?.depth && event.key === 'ArrowLeft') current = folderOf(row.path);
    else if (row && event.key === 'F2') library.renaming = row.path;
    else return;
    event.preventDefault();
  }

  function onrowmenu(event: MouseEvent, row = library.rows[place]) {
    if (!row || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    event.stopPropagation();
    current = row.path;
    void showRowMenu(row, { x: event.clientX, y: event.clientY });
  }

  async function finishRenaming({ path, isFolder }: Row, name: string) {
    if (library.renaming !== path) return;
    library.renaming = '';
    await rename(path, isFolder, name);
  }

  function onnamekey(event: KeyboardEvent & { currentTarget: HTMLInputElement }, row: Row) {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    void finishRenaming(row, event.key === 'Enter' ? event.currentTarget.value : '');
    if (row.isFolder) list.focus();
    else onopen();
  }
</script>

<div
  class="tree"
  role="tree"
  tabindex="0"
  aria-label="Folder"
  aria-activedescendant={place >= first && place < first + shown.length
    ? `row-${place}`
    : undefined}
  bind:this={list}
  bind:clientHeight={height}
  onscroll={() => (scrollTop = list.scrollTop)}
  oncontextmenu={onrowmenu}
  {onkeydown}
>
  <div style:height="{library.rows.length * ROW}px" style:padding-top="{first * ROW}px">
    {#each shown as row, at (row.path)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (The tree has the keys.) -->
      <div
        id="row-{first + at}"
        role="treeitem"
        aria-level={row.depth + 1}
        aria-selected={row.path === current}
        aria-expanded={row.isFolder ? library.isUnfolded(row.path) : undefined}
        style:padding-left="{22 + row.depth * 14}px"
        onclick={() => library.renaming !== row.path && activate(row)}
        oncontextmenu={(event) => onrowmenu(event, row)}
      >
        {#if library.renaming === row.path}
          <input
            aria-label="Name"
            value={labelOf(row)}
            onkeydown={(event) => onnamekey(event, row)}
            onblur={({ currentTarget }) => finishRenaming(row, currentTarget.value)}
            {@attach (field) => (field.focus(), field.select())}
          />
        {:else}
          {labelOf(row)}
        {/if}
      </div>
    {/each}
  </div>
</div>

<style>
  .tree {
    flex: 1;
    padding: 0 6px;
    overflow-y: auto;
    outline: none;
    user-select: none;
  }

  [role='treeitem'] {
    position: relative;
    height: 28px;
    padding-right: 8px;
    overflow: hidden;
    border-radius: 6px;
    line-height: 28px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  [role='treeitem']:hover {
    background: var(--line);
  }

  [role='treeitem'][aria-selected='true'] {
    background: var(--chosen);
  }

  .tree:focus-visible [aria-selected='true'] {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }

  [aria-expanded] {
    font-weight: 600;
  }

  [aria-expanded]::before {
    position: absolute;
    top: 11px;
    width: 5px;
    height: 5px;
    margin-left: -15px;
    border: solid var(--faint);
    border-width: 0 1.5px 1.5px 0;
    content: '';
    rotate: -45deg;
  }

  [aria-expanded='true']::before {
    rotate: 45deg;
  }

  input {
    width: 100%;
    height: 24px;
  }
</style>
