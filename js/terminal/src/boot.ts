// Svelte's components need a document as soon as they are imported, and plain Node has none.
import { ensureRuntime } from './host.ts';

ensureRuntime(false);
