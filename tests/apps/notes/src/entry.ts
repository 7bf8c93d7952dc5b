import { mount } from 'svelte';
import App from './App.svelte';

export default (target: HTMLElement) => mount(App, { target });
