<script lang="ts">
  import type { Stat } from '../state/sample';
  import { curveThrough, pointsOf } from './curve';

  const { stat }: { stat: Stat } = $props();
</script>

<article class="card" style:--tone="var(--{stat.tone})">
  <div>
    <h2 class="muted">{stat.label}</h2>
    <span class="tinted">{stat.change}</span>
  </div>
  <div>
    <p>{stat.value}</p>
    <svg width="52" height="28" aria-hidden="true">
      <path d={curveThrough(pointsOf(stat.history, 52, 34, 8))} />
    </svg>
  </div>
</article>

<style>
  article {
    display: grid;
    gap: 8px;
    padding: 14px;
  }

  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }

  h2 {
    font-size: 13px;
    font-weight: 500;
  }

  span {
    padding: 1px 7px;
    border-radius: 99px;
    font-size: 12px;
    font-weight: 600;
  }

  p {
    font-size: 24px;
    font-weight: 700;
    letter-spacing: -0.03em;
  }

  svg {
    overflow: visible;
    fill: none;
    stroke: var(--tone);
    stroke-linecap: round;
    stroke-width: 2;
  }
</style>
