// Puts the measuring and scrolling APIs in place.
import { expose } from '../../base/webidl.ts';
import { DOMRect, DOMRectList, DOMRectReadOnly } from './dom-rect.ts';
import { installMeasures } from './measure.ts';
import { installScrollMethods } from './scroll-methods.ts';
import { installScrollEvents } from './scrolling.ts';

export function installGeometry(): void {
  expose({ DOMRect, DOMRectReadOnly, DOMRectList });
  installMeasures();
  installScrollMethods();
  installScrollEvents();
}
