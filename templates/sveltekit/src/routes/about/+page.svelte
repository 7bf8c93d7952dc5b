<script lang="ts">
  import { fs } from '@rvst/vite-plugin/native';
</script>

<h1>About</h1>
<p>This app keeps its data in <code>{fs.dataDir()}</code>.</p>
