import { app } from '@rvst/vite-plugin/native';
import { mount } from 'svelte';
import { openPath, restore } from './actions';
import App from './App.svelte';
import Settings from './components/Settings.svelte';
import './app.css';

export default async (target: HTMLElement) => {
  if (location.hash === '#settings') return mount(Settings, { target });
  const given = app.args.find((each) => !each.startsWith('-'));
  // First, so that the window opens with the notes in it.
  await (given ? openPath(given) : restore());
  return mount(App, { target });
};
