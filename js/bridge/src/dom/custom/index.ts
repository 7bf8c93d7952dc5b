// The part that loads with the first use of `customElements`.
import { document } from '../document.ts';
import { globalRegistryOf } from './registry.ts';

export { construct, createElement } from './creation.ts';
export { importNode } from './importing.ts';
export {
  checkRegistry,
  CustomElementRegistry,
  globalRegistryOf,
  lookUpDefinition,
  registryOf,
} from './registry.ts';
export { definitionFor, tryToUpgrade } from './upgrade.ts';

export const customElements = globalRegistryOf(document)!;
