import { mount } from 'svelte';
import Main from './Main.svelte';
import Settings from './Settings.svelte';

export default (target: Element) =>
  mount(location.hash === '#settings' ? Settings : Main, { target });
