// For a Node program that draws only on streams of its own. Import it before anything else of Svelte's.
import { ensureRuntime } from './host.ts';

ensureRuntime(true);
