// The parts of HTML that load on first use.
import { lazily } from '../host/parts.ts';

export const controlsPart = lazily(() => import('./forms/controls.ts'));
export const dialogsPart = lazily(() => import('./window/dialogs.ts'));
export const downloadPart = lazily(() => import('./window/download.ts'));
export const editingPart = lazily(() => import('./editing/editing.ts'));
export const inputPart = lazily(() => import('./input/input.ts'));
export const internalsPart = lazily(() => import('./internals/element-internals.ts'));
export const navigationPart = lazily(() => import('./window/history.ts'));
export const pseudoClassesPart = lazily(() => import('./elements/pseudo-classes.ts'));
export const sessionPart = lazily(() => import('./window/session.ts'));
export const storagePart = lazily(() => import('./window/storage-area.ts'));
export const windowsPart = lazily(() => import('./window/windows.ts'));
export const directionPart = lazily(() => import('./elements/direction.ts'));
export const menuPart = lazily(() => import('./menus/menu.ts'));
export const fullscreenPart = lazily(() => import('./elements/fullscreen.ts'));
export const iframePart = lazily(() => import('./frames/iframe.ts'));
export const writingPart = lazily(() => import('./elements/document-write.ts'));
export const implementationPart = lazily(() => import('./elements/implementation.ts'));
export const remotePart = lazily(() => import('./frames/remote/index.ts'));
export const embeddedPart = lazily(() => import('./media/embedded.ts'));
export const contentSelectionPart = lazily(() => import('./frames/content-selection.ts'));
