<script>
  import Stepper from './Stepper.svelte';

  const rest = { step: 2 };
  let value = $state(1);
</script>

<Stepper {...rest} bind:value />
<output>{value}</output>
