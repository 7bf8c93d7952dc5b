<!-- What real apps do, with real libraries. Each press on the left bar runs the next step and recolours the bar in the same frame. -->
<script lang="ts">
  import { javascript } from '@codemirror/lang-javascript';
  import { Command, Dialog } from 'bits-ui';
  import Chart from 'chart.js/auto';
  import { basicSetup, EditorView } from 'codemirror';
  import { marked } from 'marked';
  import { article, program, random, series, times, words } from './content.ts';
  import steps from './steps.json';

  const ICON = 'M4 6h16M4 12h10M4 18h13';
  const pages = times(14, () => words(2));
  const commands = times(100, (index) => `${words(3)} ${index}`);

  let view = $state('home');
  // Each view has content of its own shape.
  let content = $state.raw<any>();
  let narrow = $state(false);
  let dark = $state(false);
  let palette = $state(false);
  let query = $state('');
  let tip = $state(0);
  let reply = $state('');
  let presses = $state(0);
  let pane: HTMLElement;
  let editor: EditorView;

  function open(name: string, value?: unknown) {
    [view, content, narrow] = [name, value, false];
  }

  const actions: Record<string, () => unknown> = {
    'open article': () => open('article', marked.parse(article())),
    'narrow article': () => (narrow = true),
    'scroll article': () => (pane.scrollTop += 600),
    'switch theme': () => (dark = !dark),
    'open editor': () => open('editor', program()),
    'type in editor': () =>
      editor.dispatch({ changes: { from: 60, insert: 'x' }, selection: { anchor: 61 } }),
    'go to last line': () =>
      editor.dispatch({ selection: { anchor: editor.state.doc.length }, scrollIntoView: true }),
    'open SVG chart': () => open('svg', series()),
    'move tooltip': () => (tip += 300),
    'open canvas chart': () => open('canvas', series()),
    'open table': () =>
      open(
        'table',
        times(300, (id) => ({
          id,
          size: Math.round(random() * 1e6),
          cells: times(5, () => words(2)),
        })),
      ),
    'sort table': () => (content = content.toSorted((a, b) => a.size - b.size)),
    'open palette': () => ([palette, query] = [true, '']),
    'filter palette': () => (query = 'har'),
    'close palette': () => (palette = false),
    'open chat': () =>
      open(
        'chat',
        times(500, () => words(5 + Math.floor(random() * 50))),
      ),
    'stream a word': () => (reply += ` ${words(1)}`),
    'go home': () => open('home'),
  };

  function mountEditor(parent: Element) {
    editor = new EditorView({ parent, doc: content, extensions: [basicSetup, javascript()] });
    return () => editor.destroy();
  }

  function mountChart(canvas: HTMLCanvasElement) {
    const options = { animation: false, responsive: false } as const;
    const chart = new Chart(canvas, {
      type: 'scatter',
      data: { datasets: [{ label: 'Load', data: content, showLine: true }] },
      options,
    });
    return () => chart.destroy();
  }

  function stickToBottom() {
    reply;
    pane.scrollTop = pane.scrollHeight;
  }
</script>

<div class="app" class:dark>
  <div
    class="bar"
    style:background="rgb({presses % 256}, 40, 200)"
    onmousedown={() => actions[steps[presses++ % steps.length]]()}
  ></div>
  <nav class:wide={narrow}>
    {#each pages as page}
      <a href="#{page}"><svg viewBox="0 0 24 24"><path d={ICON} /></svg>{page}</a>
    {/each}
  </nav>
  <main bind:this={pane}>
    {#if view === 'article'}
      <article>{@html content}</article>
    {:else if view === 'editor'}
      <div class="editor" {@attach mountEditor}></div>
    {:else if view === 'svg'}
      {@const at = content[tip % content.length]}
      <svg class="chart" viewBox="0 0 2000 1200">
        <polyline points={content.map(({ x, y }) => `${x},${y * 2}`).join(' ')} />
        {#each content as { x, y }}<circle cx={x} cy={y * 2} r="6" />{/each}
        <text x={at.x} y={at.y * 2 - 40}>{at.y.toFixed(1)}</text>
      </svg>
    {:else if view === 'canvas'}
      <canvas width="700" height="480" {@attach mountChart}></canvas>
    {:else if view === 'table'}
      <table>
        <tbody>
          {#each content as row (row.id)}
            <tr>
              <td>{row.size.toLocaleString('en')}</td>{#each row.cells as cell}<td>
                  {cell}
                </td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    {:else if view === 'chat'}
      <div class="chat" {@attach stickToBottom}>
        {#each content as message}<p>{message}</p>{/each}
        <p>{reply}</p>
      </div>
    {:else}
      <div class="cards">
        {#each pages as page}<section>
            <h3>{page}</h3>
            {page} and {page}
          </section>{/each}
      </div>
    {/if}
  </main>
  <Dialog.Root bind:open={palette}>
    <Dialog.Overlay class="veil" />
    <Dialog.Content class="palette" preventScroll={false} interactOutsideBehavior="ignore">
      <Command.Root>
        <Command.Input bind:value={query} />
        <Command.List>
          {#each commands as command}<Command.Item value={command}>{command}</Command.Item>{/each}
        </Command.List>
      </Command.Root>
    </Dialog.Content>
  </Dialog.Root>
</div>

<style>
  :global(html, body) {
    margin: 0;
    height: 100%;
  }
  .app {
    --paper: #fff;
    --ink: #1c2330;
    --line: #d9dee7;
    --tint: #e4ecff;
  }
  .app.dark {
    --paper: #161a22;
    --ink: #e8ecf3;
    --line: #323a49;
    --tint: #2a3a5f;
  }
  .app {
    display: flex;
    height: 100%;
    background: var(--paper);
    color: var(--ink);
    font: 14px/20px 'DejaVu Sans';
  }
  .bar {
    flex: 0 0 80px;
  }
  nav {
    flex: 0 0 180px;
    border-right: 1px solid var(--line);
  }
  nav.wide {
    flex-basis: 300px;
  }
  nav a {
    display: flex;
    gap: 8px;
    padding: 8px;
    color: inherit;
    text-decoration: none;
  }
  nav svg {
    width: 20px;
    stroke: currentColor;
    stroke-width: 2;
  }
  main {
    flex: 1;
    min-width: 0;
    padding: 0 16px;
    overflow: auto;
  }
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    gap: 16px;
    padding: 16px 0;
  }
  section {
    padding: 0 16px 16px;
    border: 1px solid var(--line);
    border-radius: 10px;
    box-shadow: 0 2px 8px #0002;
  }
  .editor,
  .editor :global(.cm-editor) {
    height: 100%;
  }
  .chart {
    width: 100%;
    fill: #36c8;
    font-size: 40px;
  }
  polyline {
    fill: none;
    stroke: #36c;
    stroke-width: 2;
  }
  table {
    width: 100%;
    border-collapse: collapse;
  }
  td {
    padding: 4px 8px;
    border-bottom: 1px solid var(--line);
  }
  .chat {
    display: flex;
    flex-direction: column;
    align-items: start;
  }
  .chat p {
    max-width: 70%;
    margin: 4px 0;
    padding: 8px 12px;
    border-radius: 12px;
    background: var(--tint);
  }
  .chat p:nth-child(even) {
    align-self: end;
  }
  .app :global(.veil) {
    position: fixed;
    inset: 0 0 0 80px;
    background: #0004;
    backdrop-filter: blur(4px);
  }
  .app :global(.palette) {
    position: fixed;
    top: 100px;
    left: 300px;
    width: 460px;
    max-height: 360px;
    padding: 12px;
    overflow: auto;
    border-radius: 12px;
    background: var(--paper);
    box-shadow: 0 20px 50px #0006;
  }
</style>
