import { mount } from 'svelte';
import App from './App.svelte';
import './app.css';

export default (target: HTMLElement) => mount(App, { target });
