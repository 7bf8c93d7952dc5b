<script lang="ts">
  import Button from '$lib/components/ui/Button.svelte';
  import Dialog from '$lib/components/ui/Dialog.svelte';
  import Menu from '$lib/components/ui/Menu.svelte';
  import Tabs from '$lib/components/ui/Tabs.svelte';
  import TooltipButton from '$lib/components/ui/TooltipButton.svelte';
  import Folder from '@lucide/svelte/icons/folder';
  import Plus from '@lucide/svelte/icons/plus';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import ProjectForm from './ProjectForm.svelte';

  let projects = $state([
    { name: 'Field notes', platform: 'macOS', archived: false },
    { name: 'Invoice printer', platform: 'Windows', archived: false },
    { name: 'Weather station', platform: 'Linux', archived: false },
    { name: 'Old kiosk', platform: 'Linux', archived: true },
  ]);
  let creating = $state(false);
  let dark = $state(matchMedia('(prefers-color-scheme: dark)').matches);

  $effect(() => {
    document.documentElement.classList.toggle('dark', dark);
  });

  function create(name: string, platform: string) {
    projects.push({ name, platform, archived: false });
    creating = false;
  }

  const actionsFor = (project: (typeof projects)[number]) => [
    {
      label: project.archived ? 'Restore' : 'Archive',
      onSelect: () => (project.archived = !project.archived),
    },
    {
      label: 'Delete',
      destructive: true,
      onSelect: () => projects.splice(projects.indexOf(project), 1),
    },
  ];
</script>

<main class="mx-auto max-w-2xl p-6 sm:py-14">
  <header class="mb-6 flex items-center gap-2">
    <div class="flex-1">
      <h1 class="text-2xl font-semibold tracking-tight">Projects</h1>
      <p class="text-muted-foreground">Tailwind and bits-ui, in a native window.</p>
    </div>
    <TooltipButton label="Switch the theme" onclick={() => (dark = !dark)}>
      <SunMoon />
    </TooltipButton>
    <Button onclick={() => (creating = true)}><Plus />New project</Button>
  </header>

  <Tabs tabs={['Active', 'Archived']}>
    {#snippet panel(tab)}
      <ul class="divide-y rounded-xl border bg-card shadow-xs">
        {#each projects.filter(({ archived }) => archived === (tab === 'Archived')) as project (project)}
          <li class="flex items-center gap-3 p-4">
            <span class="rounded-lg bg-muted p-2.5"><Folder class="size-4" /></span>
            <div class="flex-1">
              <h2 class="font-medium">{project.name}</h2>
              <p class="text-muted-foreground">{project.platform}</p>
            </div>
            <Menu label="Actions for {project.name}" items={actionsFor(project)} />
          </li>
        {:else}
          <li class="p-8 text-center text-muted-foreground">Nothing here.</li>
        {/each}
      </ul>
    {/snippet}
  </Tabs>
</main>

<Dialog bind:open={creating} title="New project" description="It joins the active ones.">
  <ProjectForm
    taken={projects.map(({ name }) => name)}
    oncreate={create}
    oncancel={() => (creating = false)}
  />
</Dialog>
