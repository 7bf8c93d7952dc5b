// Pictures of the page, and the measures from which clients choose what to picture.
import { document } from '../../dom/document.ts';
import { Inspect, Scroll } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { scrollRectOf } from '../../view/geometry/measure.ts';
import { viewport } from '../../view/viewport.ts';
import { toBase64 } from '../../web/encoding.ts';
import { type Domain, fail } from './session.ts';

const JPEG_QUALITY = 80;

/** Tells the engine alone, so that the page hears of no scroll. */
const scrollQuietly = (x: number, y: number) => query(Scroll.step, document.$_id, x, y);

export const SCREENSHOTS: Domain = {
  'Page.getLayoutMetrics'() {
    const [pageX, pageY, width, height] = scrollRectOf(document);
    const metrics = (scale: number) => {
      const [clientWidth, clientHeight] = [viewport.width * scale, viewport.height * scale];
      const layout = { pageX: pageX * scale, pageY: pageY * scale, clientWidth, clientHeight };
      const content = { x: 0, y: 0, width: width * scale, height: height * scale };
      return { layout, visual: { ...layout, offsetX: 0, offsetY: 0, scale: 1, zoom: 1 }, content };
    };
    const [css, device] = [metrics(1), metrics(viewport.scale)];
    return {
      layoutViewport: css.layout,
      visualViewport: css.visual,
      contentSize: device.content,
      cssLayoutViewport: css.layout,
      cssVisualViewport: css.visual,
      cssContentSize: css.content,
    };
  },
  'Emulation.setDefaultBackgroundColorOverride'({ color }, session) {
    if (color && color.a !== 0) fail('The background can only be made transparent');
    session.enabled[color ? 'add' : 'delete']('transparency');
  },
  'Page.captureScreenshot'({ format = 'png', quality, clip, captureBeyondViewport }, session) {
    if (format !== 'png' && format !== 'jpeg') fail('A screenshot is a png or a jpeg');
    const [left, top, width, height] = scrollRectOf(document);
    const shown = { x: left, y: top, width: viewport.width, height: viewport.height };
    const wanted = clip ?? (captureBeyondViewport ? { x: 0, y: 0, width, height } : shown);
    if (!(wanted.width > 0 && wanted.height > 0)) fail('Cannot take a screenshot of no size');
    const isInView = (start: number, from: number, length: number) =>
      start >= from && start < from + length;
    const moves = !isInView(wanted.x, left, shown.width) || !isInView(wanted.y, top, shown.height);
    try {
      if (moves) scrollQuietly(wanted.x, wanted.y);
      const [x, y] = scrollRectOf(document);
      const file = query(Inspect.capture, {
        area: { x: wanted.x - x, y: wanted.y - y, width: wanted.width, height: wanted.height },
        scale: viewport.scale * (clip?.scale ?? 1),
        transparent: format === 'png' && session.enabled.has('transparency'),
        jpegQuality: format === 'png' ? null : Math.min(100, Math.max(1, quality ?? JPEG_QUALITY)),
      });
      return { data: toBase64(file) };
    } finally {
      if (moves) scrollQuietly(left, top);
    }
  },
};
