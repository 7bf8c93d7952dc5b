<script>
  import { mode, ModeWatcher, toggleMode } from 'mode-watcher';
</script>

<ModeWatcher defaultMode="light" />
<button onclick={toggleMode}>{mode.current}</button>
