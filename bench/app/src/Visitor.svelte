<!-- Holds one of everything that could outlive it: text, a picture, a listener, observers and an animation. -->
<script lang="ts">
  const { round }: { round: number } = $props();

  const picture = $derived(
    `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><circle r="${round}"/></svg>`,
  );
  let width = $state(0);

  function watch(element: Element) {
    const observers = [new IntersectionObserver(() => {}), new ResizeObserver(() => {})];
    for (const observer of observers) observer.observe(element);
    element.animate({ opacity: [0, 1] }, 1000);
    return () => observers.forEach((observer) => observer.disconnect());
  }
</script>

<svelte:window onresize={() => (width = 0)} />

<section
  {@attach watch}
  bind:clientWidth={width}
  class="round-{round}"
  style:padding="{round % 977}px"
>
  <p>Round {round} is {width} wide. <img src={picture} alt="" /></p>
  <input value={round} />
</section>
