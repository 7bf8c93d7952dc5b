// The pages, by the part of the address after `#`.
import ActivityIcon from '@lucide/svelte/icons/activity';
import OverviewIcon from '@lucide/svelte/icons/layout-dashboard';
import ServicesIcon from '@lucide/svelte/icons/server';
import SettingsIcon from '@lucide/svelte/icons/settings';
import Activity from './pages/Activity.svelte';
import Overview from './pages/Overview.svelte';
import Services from './pages/Services.svelte';
import Settings from './pages/Settings.svelte';

export const routes = [
  {
    hash: '#/',
    title: 'Overview',
    about: 'Traffic and health in every region',
    icon: OverviewIcon,
    page: Overview,
  },
  {
    hash: '#/services',
    title: 'Services',
    about: 'Everything that is running',
    icon: ServicesIcon,
    page: Services,
  },
  {
    hash: '#/activity',
    title: 'Activity',
    about: 'Releases and alerts, newest first',
    icon: ActivityIcon,
    page: Activity,
  },
  {
    hash: '#/settings',
    title: 'Settings',
    about: 'Kept on this computer',
    icon: SettingsIcon,
    page: Settings,
  },
] as const;

export type Route = (typeof routes)[number];

export const routeOf = (hash: string): Route =>
  routes.find((route) => route.hash === hash) ?? routes[0];
