// `execCommand` loads on first use, since most editors and all fields do without it.
import { lazily } from '../../host/parts.ts';

export const formattingPart = lazily(() => import('./exec-command.ts'));
