// The commands that act as a user does, through the same path as the window's input.
import { document } from '../../dom/document.ts';
import { idOf } from '../../dom/mirror.ts';
import { settings } from '../../host/host.ts';
import { Delegate, type RawInput } from '../../host/protocol/index.ts';
import { call, deliverMessage } from '../../host/services.ts';
import { handleInput } from '../../html/input/index.ts';
import {
  choiceArg,
  type Command,
  type Handler,
  integerArg,
  numberArg,
  CommandError,
  textArg,
} from './command.ts';
import { chord, NO_MODIFIERS, typing } from './keyboard.ts';
import { inspect } from './queries.ts';
import {
  elementAt,
  elementOf,
  findNode,
  labelOf,
  lookUp,
  namesTarget,
  type Point,
  pointFor,
  select,
  type Target,
} from './targets.ts';
import { inTask, settle } from './waiting.ts';

const BUTTONS = ['left', 'middle', 'right'];
const modifiers = NO_MODIFIERS;

async function send(...inputs: RawInput[]): Promise<void> {
  for (const input of inputs) await inTask(() => handleInput(input));
}

const moveTo = (point: Point) => send({ type: 'mouseMove', ...point, modifiers });

function targetArg(command: Command, name: string): Target {
  const target = command[name];
  if (typeof target !== 'object' || !target) throw new CommandError(`"${name}" must be a target`);
  return target as Target;
}

async function click(command: Command) {
  const button = choiceArg(command, 'button', BUTTONS);
  const count = integerArg(command, 'count', 1, 3, 1);
  const point = pointFor(command);
  const hit = lookUp(command);
  const clicked = hit ? labelOf(elementOf(hit)) : 'nothing';
  await moveTo(point);
  for (let clicks = 1; clicks <= count; clicks++) {
    const press = { ...point, modifiers, button, clicks };
    await send({ type: 'mouseDown', ...press }, { type: 'mouseUp', ...press });
  }
  return { clicked, node: hit?.isConnected ? idOf(hit) : undefined };
}

async function focus(target: Target) {
  const element = elementOf(findNode(target));
  await inTask(() => (Reflect.get(element, 'focus') as (() => void) | undefined)?.call(element));
  const focused =
    element.matches(':focus-within') || Reflect.get(element, 'control') === document.activeElement;
  if (!focused) throw new CommandError(`${labelOf(element)} cannot take the focus`);
  return {};
}

async function scroll(command: Command) {
  const point = namesTarget(command)
    ? pointFor(command)
    : (inspect({ cmd: 'centre' }, []) as unknown as Point);
  const [deltaX, deltaY] = [numberArg(command, 'delta_x', 0), numberArg(command, 'delta', 0)];
  const chain = [];
  for (let each = elementAt(point); each; each = each.parentElement) chain.push(each);
  const before = chain.map((each) => [each.scrollLeft, each.scrollTop].join());
  await moveTo(point);
  await send({ type: 'wheel', ...point, modifiers, deltaX, deltaY });
  const moved = chain.find((each, at) => [each.scrollLeft, each.scrollTop].join() !== before[at]);
  const box = moved ?? chain.find((each) => each.scrollTop !== 0 || each.scrollLeft !== 0);
  return { scroll_x: box?.scrollLeft ?? 0, scroll_y: box?.scrollTop ?? 0, scrolled: !!moved };
}

async function drag(command: Command) {
  const steps = integerArg(command, 'steps', 1, 1000, 10);
  const [to, from] = [pointFor(targetArg(command, 'to')), pointFor(targetArg(command, 'from'))];
  await moveTo(from);
  await send({ type: 'mouseDown', ...from, modifiers, button: 0, clicks: 1 });
  for (let step = 1; step <= steps; step++) {
    const along = (axis: 'x' | 'y') => from[axis] + ((to[axis] - from[axis]) * step) / steps;
    await moveTo({ x: along('x'), y: along('y') });
    await settle();
  }
  await send({ type: 'mouseUp', ...to, modifiers, button: 0, clicks: 1 });
  return {};
}

/** `into` is a target, or the placeholder of a field. */
function fieldFor(command: Command): Target {
  if (typeof command.into !== 'string') return targetArg(command, 'into');
  const field = select('[placeholder]').find(
    (each) => each.getAttribute('placeholder') === command.into,
  );
  if (!field)
    throw new CommandError(`no field has the placeholder ${JSON.stringify(command.into)}`);
  return { node: idOf(field) };
}

const TOUCH_PHASES = ['start', 'move', 'end', 'cancel'] as const;

async function touch(command: Command) {
  const phase = TOUCH_PHASES[choiceArg(command, 'phase', [...TOUCH_PHASES])]!;
  const id = integerArg(command, 'finger', 0, 9, 0);
  await send({ type: 'touch', phase, id, ...pointFor(command) });
  return {};
}

/** Types through an input method: unfinished text, or with `commit` the finished text. */
async function compose(command: Command) {
  const text = textArg(command, 'text');
  if (command.commit) await send({ type: 'imeCommit', text });
  else await send({ type: 'imePreedit', text, cursor: text.length });
  return {};
}

/** Drops files on the page, as from a file manager. */
async function dropFiles(command: Command) {
  const { paths } = command;
  if (!Array.isArray(paths) || paths.length === 0 || paths.some((each) => typeof each !== 'string'))
    throw new CommandError('"paths" must be a list of paths');
  const point = pointFor(command);
  if (settings.isManaged && call(Delegate.dropFiles, point.x, point.y)) return {};
  const data = { paths, texts: [], picture: null };
  await inTask(() => deliverMessage({ topic: 'dragged', data: { stage: 'drop', data, ...point } }));
  return {};
}

export const ACTIONS: Record<string, Handler> = {
  touch,
  compose,
  drop_files: dropFiles,
  click,
  focus,
  scroll,
  drag,
  hover: async (command) => (await moveTo(pointFor(command)), {}),
  key: async (command) => (await send(...chord(textArg(command, 'key'))), {}),
  async type(command) {
    const presses = typing(textArg(command, 'text'));
    if (command.into !== undefined) await focus(fieldFor(command));
    for (const press of presses) await send(press);
    return {};
  },
  async navigate(command) {
    await send(...chord(choiceArg(command, 'action', ['tab', 'shift-tab']) ? 'Shift+Tab' : 'Tab'));
    const { activeElement: active, body } = document;
    return {
      focused: active && active !== body ? inspect({ cmd: 'query', node: idOf(active) }) : null,
    };
  },
};
