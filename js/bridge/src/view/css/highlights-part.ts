// Custom highlights load on first use.
import { lazily } from '../../host/parts.ts';

export const highlightsPart = lazily(() => import('./highlights.ts'));
