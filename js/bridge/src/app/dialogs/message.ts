// The dialog behind `alert`, `confirm` and `prompt`.
import type { Element } from '../../dom/element.ts';
import type { KeyboardEvent } from '../../html/input/ui-events.ts';
import { answer, button, element, textField, isEnter } from './widgets.ts';
import type { MessageOptions } from '../../host/protocol/index.ts';

export function buildMessage(
  body: Element,
  { text, level, okLabel, cancelLabel, value, isDestructive }: MessageOptions,
  kind: 'message' | 'confirm' | 'prompt',
): void {
  const field = kind === 'prompt' ? textField(text, value) : undefined;
  const agree = () => answer(field?.value ?? true);
  const ok = button(okLabel ?? 'OK', agree, isDestructive ? 'danger' : 'primary');
  const cancel = button(cancelLabel ?? 'Cancel', () => answer(null));
  const sign = element('span', { class: `sign ${level}`, 'aria-hidden': 'true' });
  sign.append(level === 'info' ? 'i' : '!');
  body.append(
    element(
      'main',
      { role: 'alertdialog', 'aria-describedby': 'text', class: 'message' },
      element('div', { class: 'said' }, sign, element('p', { id: 'text' }, text)),
      ...(field ? [field] : []),
      element('footer', {}, ...(kind === 'message' ? [ok] : [cancel, ok])),
    ),
  );
  field?.addEventListener<KeyboardEvent>('keydown', (event) => {
    if (isEnter(event)) agree();
  });
  (field ?? (isDestructive ? cancel : ok)).focus();
  field?.select();
}
