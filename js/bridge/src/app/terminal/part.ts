// The part that serves a terminal app, which a window never loads.
import { lazily } from '../../host/parts.ts';

export const terminalPart = lazily(() => import('./terminal.ts'));
