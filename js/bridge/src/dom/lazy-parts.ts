// The parts of the DOM that load on first use.
import { lazily } from '../host/parts.ts';

export const markupPart = lazily(() => import('./markup-classes.ts'));
export const selectorsPart = lazily(() => import('./selector-compiler.ts'));
export const traversalPart = lazily(() => import('./traversal.ts'));
export const xpathPart = lazily(() => import('./xpath.ts'));
export const customPart = lazily(() => import('./custom/index.ts'));
export const encodingPart = lazily(() => import('./document-encoding.ts'));
