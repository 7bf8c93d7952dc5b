// The parts that drawing needs, which load on first use.
import { lazily } from '../../host/parts.ts';

export const drawingPart = lazily(() => import('./index.ts'));
export const matrixPart = lazily(() => import('../geometry/matrix.ts'));
