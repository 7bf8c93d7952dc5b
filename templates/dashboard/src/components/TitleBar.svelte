<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Moon from '@lucide/svelte/icons/moon';
  import Radio from '@lucide/svelte/icons/radio';
  import Square from '@lucide/svelte/icons/square';
  import Sun from '@lucide/svelte/icons/sun';
  import X from '@lucide/svelte/icons/x';
  import { isDark, save, settings } from '../state/settings.svelte';

  function press({ button, detail }: MouseEvent) {
    if (button !== 0) return;
    // The system takes the mouse during a drag, so no `dblclick` would follow.
    if (detail === 2) __rvst.maximize();
    else __rvst.startDragging();
  }
</script>

<header>
  <div class="handle" role="presentation" onmousedown={press}>
    <span class="logo"><Radio size={15} /></span>
    <b>Beacon</b>
    <span class="muted workspace">{settings.workspace}</span>
  </div>
  <button
    aria-label={isDark() ? 'Use the light theme' : 'Use the dark theme'}
    onclick={() => save({ theme: isDark() ? 'light' : 'dark' })}
  >
    {#if isDark()}<Sun size={16} />{:else}<Moon size={16} />{/if}
  </button>
  <button aria-label="Minimize" onclick={() => __rvst.minimize()}><Minus size={16} /></button>
  <button aria-label="Maximize" onclick={() => __rvst.maximize()}><Square size={13} /></button>
  <button aria-label="Close" class="close" onclick={() => __rvst.close()}><X size={16} /></button>
</header>

<style>
  header {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    gap: 2px;
    padding-right: 8px;
    user-select: none;
  }

  .handle {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 10px;
    min-width: 0;
    height: 48px;
    padding-left: 16px;
  }

  .logo {
    display: grid;
    place-items: center;
    width: 26px;
    height: 26px;
    border-radius: 8px;
    background: linear-gradient(135deg, #7c5cff, #22b8d4);
    color: white;
  }

  .workspace {
    overflow: hidden;
    padding-left: 10px;
    border-left: 1px solid var(--line);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  button {
    display: grid;
    place-items: center;
    width: 36px;
    height: 32px;
    border-radius: 8px;
    color: var(--muted);
  }

  button:hover {
    background: var(--hover);
    color: var(--text);
  }

  .close:hover {
    background: #d92d48;
    color: white;
  }
</style>
