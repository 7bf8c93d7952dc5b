<!-- A long list, many moving boxes, and a page that comes and goes. -->
<script lang="ts">
  import { flushSync } from 'svelte';
  import Visitor from './Visitor.svelte';

  let rows = $state.raw<number[]>([]);
  let boxes = $state(0);
  let ticks = $state(0);
  let visit = $state<number>();

  export const showRows = (length: number) =>
    flushSync(() => (rows = Array.from({ length }, (_, at) => at)));
  export const showBoxes = (count: number) => flushSync(() => (boxes = count));
  export const showVisitor = (round?: number) => flushSync(() => (visit = round));
  export const tick = () => flushSync(() => ticks++);
</script>

<main>
  <h1>{ticks} ticks</h1>
  <div class="list">
    {#if visit !== undefined}<Visitor round={visit} />{/if}
    {#each { length: boxes }, at}<i style:animation-delay="{-at * 37}ms"></i>{/each}
    {#each rows as row (row)}
      <div class="row"><span>Row number {row}</span><b>{row % 7} new</b><button>Open</button></div>
    {/each}
  </div>
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    height: 100%;
    font: 14px/20px system-ui;
  }

  .list {
    flex: 1;
    overflow: auto;
  }

  .row {
    display: flex;
    gap: 12px;
    padding: 6px 16px;
    border-top: 1px solid #d9dee7;
  }

  span {
    flex: 1;
  }

  i {
    display: inline-block;
    width: 28px;
    height: 28px;
    margin: 3px;
    border-radius: 6px;
    background: #5b4bea;
    animation: wobble 1s infinite alternate;
  }

  @keyframes wobble {
    to {
      opacity: 0.3;
      transform: translateY(6px) rotate(40deg);
    }
  }
</style>
