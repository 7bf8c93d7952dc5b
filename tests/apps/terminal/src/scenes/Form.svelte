<script lang="ts">
  import {
    ConfirmInput,
    EmailInput,
    MultiSelect,
    PasswordInput,
    Select,
    Text,
    TextInput,
    useApp,
  } from '@rvst/terminal';

  let { steps }: { steps: string[] } = $props();

  const { exit } = useApp();
  const options = ['red', 'green', 'blue', 'black'].map((value) => ({ label: `${value}!`, value }));
  const answers: unknown[] = $state([]);
  let changed = $state('');
  const step = $derived(steps[answers.length]);
  const onChange = (value: unknown) => (changed = `${value}`);
  const onSubmit = (value: unknown) => answers.push(value) === steps.length && exit();
</script>

<Text>answers {JSON.stringify(answers)}</Text>
<Text>changed {changed}</Text>
{#key answers.length}
  {#if step === 'text'}
    <TextInput placeholder="Your name" {onChange} {onSubmit} />
  {:else if step === 'password'}
    <PasswordInput {onSubmit} />
  {:else if step === 'email'}
    <EmailInput domains={['example.com', 'example.org']} {onSubmit} />
  {:else if step === 'confirm'}
    <ConfirmInput onConfirm={() => onSubmit(true)} onCancel={() => onSubmit(false)} />
  {:else if step === 'select'}
    <Select {options} visibleOptionCount={3} onChange={onSubmit} />
  {:else if step === 'multi'}
    <MultiSelect {options} defaultValue={['blue']} {onChange} {onSubmit} />
  {:else if step === 'pair'}
    <TextInput placeholder="first" />
    <TextInput placeholder="off" isDisabled />
    <TextInput placeholder="second" {onSubmit} />
  {/if}
{/key}
