import { mount } from 'svelte';
import App from './App.svelte';

export default (target: Element) => mount(App, { target });
