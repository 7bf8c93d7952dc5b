// Puts `document.fonts` and `FontFace` in place. Their code loads on first use.
import { Document } from '../../dom/document.ts';
import { accessor } from '../../base/webidl.ts';
import { lazily } from '../../host/parts.ts';
import { onMessage } from '../../host/services.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { exposeLazily } from '../../base/globals.ts';

const fontsPart = lazily(() => import('./font-face-set.ts'));

export function installFonts(): void {
  exposeLazily(fontsPart, 'FontFace FontFaceSet FontFaceSetLoadEvent');
  accessor(Document.prototype, 'fonts', () => fontsPart().fonts);
  onMessage('fontStatus', ([id, status]) => {
    if (status !== 'loading') requestFrame();
    fontsPart.loaded?.statusChanged(id, status);
  });
}
