<script>
  const plans = [{ seats: 1 }, { seats: 5 }];
  let plan = $state.raw(plans[0]);
  const form = $state({
    text: '',
    count: 1,
    group: [],
    open: false,
    html: '',
    width: 0,
    focused: false,
  });
</script>

<form>
  <input id="text" bind:value={form.text} bind:focused={form.focused} defaultValue="start" />
  <input id="count" type="number" bind:value={form.count} />
  <select bind:value={plan}>
    {#each plans as value (value)}<option {value}>{value.seats}</option>{/each}
  </select>
  {#each ['a', 'b'] as value (value)}<input
      id={value}
      type="checkbox"
      {value}
      bind:group={form.group}
    />{/each}
  <button type="reset">Reset</button>
</form>
<details bind:open={form.open}><summary>More</summary></details>
<p
  contenteditable
  bind:innerHTML={form.html}
  bind:clientWidth={form.width}
  style:width="{100 + form.count}px"
></p>
<output>{JSON.stringify({ ...form, plan })}</output>
