// Loads `matchMedia` on first use.
import { lazily } from '../../host/parts.ts';

export const mediaPart = lazily(() => import('./media-queries.ts'));
