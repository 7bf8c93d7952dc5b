import { run } from '@rvst/terminal';
import App from './App.svelte';

// With `{ fullscreen: false }` it is drawn below the prompt.
run(App);
