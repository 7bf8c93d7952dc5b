<script lang="ts">
  import { changeSettings, settings } from '../state/settings.svelte';
</script>

<svelte:head><title>Settings</title></svelte:head>
<svelte:window onkeydown={({ key }) => key === 'Escape' && close()} />

<main>
  <label>
    Theme
    <select bind:value={() => settings.theme, (theme) => changeSettings({ theme })}>
      <option value="system">As the system</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  </label>
  <label>
    Text size
    <input
      type="range"
      min="12"
      max="24"
      bind:value={() => settings.fontSize, (fontSize) => changeSettings({ fontSize })}
    />
  </label>
  <label>
    Show the preview
    <input
      type="checkbox"
      bind:checked={() => settings.showsPreview, (showsPreview) => changeSettings({ showsPreview })}
    />
  </label>
  <label>
    Stay in the tray when the window closes
    <input
      type="checkbox"
      bind:checked={() => settings.staysInTray, (staysInTray) => changeSettings({ staysInTray })}
    />
  </label>
</main>

<style>
  main {
    display: grid;
    align-content: center;
    height: 100%;
    padding: 0 24px;
  }

  label {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 46px;
  }

  label + label {
    border-top: 1px solid var(--line);
  }
</style>
