<script>
  import { CalendarDate } from '@internationalized/date';
  import { DateField, Dialog, DropdownMenu, Select } from 'bits-ui';

  let fruit = $state('');
  let chosen = $state('');
  let date = $state(new CalendarDate(2024, 2, 28));
</script>

<Dialog.Root>
  <Dialog.Trigger id="open">Open</Dialog.Trigger>
  <Dialog.Portal>
    <Dialog.Content>
      <input id="name" /><Dialog.Close id="close">Close</Dialog.Close>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>
<DropdownMenu.Root>
  <DropdownMenu.Trigger id="menu">Menu</DropdownMenu.Trigger>
  <DropdownMenu.Content>
    {#each ['Copy', 'Move'] as name (name)}
      <DropdownMenu.Item onSelect={() => (chosen = name)}>{name}</DropdownMenu.Item>
    {/each}
  </DropdownMenu.Content>
</DropdownMenu.Root>
<Select.Root type="single" bind:value={fruit}>
  <Select.Trigger id="select">Fruit</Select.Trigger>
  <Select.Content>
    {#each ['apple', 'pear'] as value (value)}<Select.Item {value}>{value}</Select.Item>{/each}
  </Select.Content>
</Select.Root>
<DateField.Root bind:value={date} locale="en-US">
  <DateField.Input>
    {#snippet children({ segments })}
      {#each segments as { part, value }, index (index)}
        <DateField.Segment {part}>{value}</DateField.Segment>
      {/each}
    {/snippet}
  </DateField.Input>
</DateField.Root>
<output>{chosen} {fruit} {date}</output>
