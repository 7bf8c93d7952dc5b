<script>
  import { Pane, PaneGroup, PaneResizer } from 'paneforge';
</script>

<div style="width: 410px; height: 100px">
  <PaneGroup direction="horizontal">
    <Pane id="left" defaultSize={50} maxSize={70} />
    <PaneResizer id="grip" style="width: 10px" />
    <Pane defaultSize={50} />
  </PaneGroup>
</div>
