<script lang="ts">
  import { field } from '$lib/classes';
  import Button from '$lib/components/ui/Button.svelte';
  import Select from '$lib/components/ui/Select.svelte';

  type Props = {
    taken: string[];
    oncreate: (name: string, platform: string) => void;
    oncancel: () => void;
  };
  const { taken, oncreate, oncancel }: Props = $props();

  let name = $state('');
  let platform = $state('Linux');
  let problem = $state('');

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!name.trim()) problem = 'Give the project a name.';
    else if (taken.includes(name.trim())) problem = 'Another project has that name.';
    else oncreate(name.trim(), platform);
  }
</script>

<form class="grid gap-2" onsubmit={submit}>
  <label class="font-medium" for="name">Name</label>
  <input
    id="name"
    class={[field, 'aria-invalid:border-destructive']}
    bind:value={name}
    aria-invalid={!!problem}
    oninput={() => (problem = '')}
  />
  {#if problem}<p role="alert" class="text-destructive">{problem}</p>{/if}

  <label class="mt-2 font-medium" for="platform">Platform</label>
  <Select id="platform" bind:value={platform} options={['Linux', 'macOS', 'Windows']} />

  <div class="mt-4 flex justify-end gap-2">
    <Button variant="outline" onclick={oncancel}>Cancel</Button>
    <Button type="submit">Create</Button>
  </div>
</form>
