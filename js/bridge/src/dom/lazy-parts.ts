// The parts of the DOM that load on first use.
import { lazily, type Part } from '../host/parts.ts';
import { type Interface, lazyGlobal, named } from './webidl.ts';

export const controlsPart = lazily(() => import('../forms/controls.ts'));
export const editingPart = lazily(() => import('../editing/editing.ts'));
export const inputPart = lazily(() => import('../input/input.ts'));
export const markupPart = lazily(() => import('./markup-classes.ts'));
export const navigationPart = lazily(() => import('../window/history.ts'));
export const observersPart = lazily(() => import('../observers/observers.ts'));
export const selectorsPart = lazily(() => import('./selector-compiler.ts'));
export const storagePart = lazily(() => import('../window/storage-area.ts'));
export const traversalPart = lazily(() => import('./traversal.ts'));

/** Makes what a part exports global under its names, which spaces separate. */
export function exposeLazily<T extends object>(part: Part<T>, names: string): void {
  for (const name of names.split(' ')) {
    lazyGlobal(name, () => {
      const value: unknown = Reflect.get(part(), name);
      return typeof value === 'function' ? named(name, value as Interface) : value;
    });
  }
}
