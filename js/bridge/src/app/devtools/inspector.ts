// The overlay on F12: the box under the pointer, where it is written, and the rules that match it.
import { idOf } from '../../dom/mirror.ts';
import { infoAround } from '../driver/element-info.ts';
import { inspect } from '../driver/queries.ts';
import { elementAt, type Point } from '../driver/targets.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import type { Event } from '../../base/events/event.ts';
import { viewport } from '../../view/viewport.ts';
import { createPanel } from './panel.ts';

const MOST_RULES = 6;

interface MatchedRule {
  selector: string;
  origin: string;
  declarations: [name: string, value: string][];
}

interface Explanation {
  label: string;
  source: string | null;
  layout: { x: number; y: number; w: number; h: number } | null;
  rules: MatchedRule[];
}

function describeRules(rules: MatchedRule[]): string[] {
  const own = rules.filter((rule) => rule.origin !== 'user-agent').slice(-MOST_RULES);
  return own.map(({ selector, declarations }) => {
    const body = declarations.map(([name, value]) => `  ${name}: ${value};\n`).join('');
    return `\n${selector || 'style'} {\n${body}}`;
  });
}

export function installInspector(): void {
  const box = createPanel(
    'box',
    'pointer-events: none; background: #3b82f640; outline: 1px solid #3b82f6;',
  );
  const notes = createPanel(
    'notes',
    'pointer-events: none; bottom: 8px; max-width: 46%; max-height: 60%; overflow: hidden; padding: 8px 12px; border-radius: 8px; background: #111827f2; color: #f3f4f6;',
  );
  let pointer: Point = { x: 0, y: 0 };
  let isOn = false;

  const update = () => {
    const element = isOn ? elementAt(pointer) : null;
    if (!element) return [box, notes].forEach((panel) => panel.show(null));
    const { label, source, layout, rules } = inspect(
      { cmd: 'explain', node: idOf(element) },
      infoAround([element]),
    ) as unknown as Explanation;
    const { x = 0, y = 0, w = 0, h = 0 } = layout ?? {};
    box.show('', `left: ${x}px; top: ${y}px; width: ${w}px; height: ${h}px;`);
    const lines = [`${label}  ${w}×${h}`, source ?? [], describeRules(rules)].flat();
    notes.show(lines.join('\n'), pointer.x > viewport.width / 2 ? 'left: 8px;' : 'right: 8px;');
  };

  const onMove = ({ clientX: x, clientY: y }: Event & { clientX: number; clientY: number }) => {
    pointer = { x, y };
    if (isOn) update();
  };
  const onKey = ({ key }: Event & { key: string }) => {
    if (key !== 'F12') return;
    isOn = !isOn;
    update();
  };
  windowTarget.addEventListener('pointermove', onMove, true);
  windowTarget.addEventListener('keydown', onKey, true);
}
