// The scenes that the benchmarks measure, with their controls on `globalThis.scenes`.
import { mount } from 'svelte';
import App from './App.svelte';

export default (target: HTMLElement) =>
  Object.assign(globalThis, { scenes: mount(App, { target }) });
