// The list on RVST, drawn below the prompt as Ink's is.
import { render } from '@rvst/terminal';
import List from './List.svelte';

render(List);
