<script lang="ts">
  import { traffic } from '../state/sample';
  import { curveThrough, pointsOf } from './curve';

  const HEIGHT = 156;
  const MARGIN = { left: 44, right: 14, top: 10, bottom: 24 };
  const periods = Object.keys(traffic) as (keyof typeof traffic)[];

  let period = $state<keyof typeof traffic>('Week');
  let outerWidth = $state(600);
  let pointed = $state<number>();

  const data = $derived(traffic[period]);
  const width = $derived(Math.max(outerWidth - MARGIN.left - MARGIN.right, 1));
  const top = $derived.by(() => {
    const most = Math.max(...data.served);
    const unit = 10 ** Math.floor(Math.log10(most));
    return Math.ceil(most / unit) * unit;
  });
  const series = $derived([
    { name: 'Served', tone: 'accent', values: data.served },
    { name: 'Cached', tone: 'second', values: data.cached },
  ]);

  const amount = (thousands: number) =>
    thousands >= 1000 ? `${thousands / 1000}M` : thousands ? `${thousands}k` : '0';

  function point(event: PointerEvent & { currentTarget: Element }) {
    const x = event.clientX - event.currentTarget.getBoundingClientRect().left - MARGIN.left;
    pointed = Math.round(Math.min(Math.max(x / width, 0), 1) * (data.labels.length - 1));
  }
</script>

<section class="card">
  <header>
    <h2>Traffic</h2>
    {#each series as { name, tone, values } (name)}
      <span class="key muted" style:--tone="var(--{tone})">
        {name}
        {pointed === undefined ? '' : amount(values[pointed] ?? 0)}
      </span>
    {/each}
    <div class="periods" role="group" aria-label="Period">
      {#each periods as each (each)}
        <button aria-pressed={each === period} onclick={() => (period = each)}>{each}</button>
      {/each}
    </div>
  </header>
  <div bind:clientWidth={outerWidth}>
    <svg
      width="100%"
      height={HEIGHT + MARGIN.top + MARGIN.bottom}
      role="img"
      aria-label="Requests served and cached this {period.toLowerCase()}"
      onpointermove={point}
      onpointerleave={() => (pointed = undefined)}
    >
      <g transform="translate({MARGIN.left} {MARGIN.top})">
        {#each [0, 0.25, 0.5, 0.75, 1] as share (share)}
          {const y = $derived(HEIGHT * (1 - share) + 0.5)}
          <line x2={width} y1={y} y2={y} />
          <text x="-10" y={y + 4} text-anchor="end">{amount(top * share)}</text>
        {/each}
        {#each data.labels as label, at (label)}
          <text x={(at * width) / (data.labels.length - 1)} y={HEIGHT + 21} text-anchor="middle">
            {label}
          </text>
        {/each}
        {#each series as { name, tone, values } (name)}
          {const points = $derived(pointsOf(values, width, HEIGHT, top))}
          {const curve = $derived(curveThrough(points))}
          {const dot = $derived(points[pointed ?? points.length - 1])}
          <g style:--tone="var(--{tone})">
            <linearGradient id="fade-{tone}" x2="0" y2="1">
              <stop stop-opacity="0.32" />
              <stop offset="1" stop-opacity="0" />
            </linearGradient>
            <path d="{curve}V{HEIGHT}H0Z" fill="url(#fade-{tone})" />
            <path class="curve" d={curve} />
            <circle cx={dot?.x} cy={dot?.y} r="4" />
          </g>
        {/each}
      </g>
    </svg>
  </div>
</section>

<style>
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px 16px;
    margin-bottom: 8px;
  }

  .key {
    font-size: 12px;
  }

  .key::before {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 50%;
    background: var(--tone);
    content: '';
  }

  .periods {
    display: flex;
    margin-left: auto;
    padding: 2px;
    border-radius: 9px;
    background: var(--chrome);
  }

  button {
    padding: 4px 12px;
    border-radius: 7px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
  }

  button[aria-pressed='true'] {
    background: light-dark(white, var(--hover));
    box-shadow: 0 1px 2px rgb(0 0 0 / 14%);
    color: var(--text);
  }

  svg {
    display: block;
  }

  line {
    stroke: var(--line);
    stroke-dasharray: 3 4;
  }

  text {
    fill: var(--muted);
    font-size: 11px;
  }

  stop {
    stop-color: var(--tone);
  }

  .curve,
  circle {
    fill: none;
    stroke: var(--tone);
    stroke-width: 2.25;
  }

  circle {
    fill: var(--card);
  }
</style>
