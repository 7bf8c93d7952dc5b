// Defines `WebAssembly`, which is put together when it is first read.
import { readGlobal } from '../../base/globals.ts';
import { lazyGlobal } from '../../base/webidl.ts';
import { host } from '../../host/host.ts';
import { lazily } from '../../host/parts.ts';
import type { Implementation, Namespace } from './namespace.ts';

const builtInPart = lazily(() => import('./built-in.ts'));
const interpretedPart = lazily(() => import('./interpreted.ts'));

let builtIn: Namespace | undefined;
let implementation: Implementation | undefined;

/** The sandbox has none. */
export function webAssembly(): Implementation | undefined {
  if (builtIn) return (implementation ??= builtInPart().adapt(builtIn));
  return host.webAssembly && interpretedPart().implementation;
}

export function installWebAssembly(): void {
  builtIn = readGlobal('WebAssembly');
  if (builtIn || host.webAssembly) lazyGlobal('WebAssembly', () => webAssembly()!.namespace);
}
