// The commands that only look. The engine's inspector answers them.
import { idOf } from '../../dom/mirror.ts';
import { flush } from '../../host/op-buffer.ts';
import { Desktop, type ElementInfo, Inspect } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { type Command, type Handler, CommandError, type Reply, textArg } from './command.ts';
import { gatherInfo } from './element-info.ts';
import { findNode, namesTarget, select } from './targets.ts';

/** Asks the inspector. Element info costs a walk of the page, so a query that needs none passes none. */
export function inspect(command: Command, given?: ElementInfo[]): Reply {
  flush();
  const facts = given ?? gatherInfo();
  try {
    return call(Inspect.ask, command, facts) as Reply;
  } catch (error) {
    throw new CommandError((error as Error).message);
  }
}

const about: Handler = (command) => {
  flush();
  return inspect({ cmd: command.cmd, node: idOf(findNode(command)) });
};

const find: Handler = (command) => {
  flush();
  if (command.selector === undefined) return inspect(command);
  return inspect({ ...command, among: select(textArg(command, 'selector')).map(idOf) });
};

const each = (names: string, handler: Handler) =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, handler]));

export const QUERIES: Record<string, Handler> = {
  ...each(
    `snapshot accessibility_tree ascii analyze suggest_fixes hit_test stacking_order
     compare_layout snapshot_mark diff`,
    (command) => inspect(command),
  ),
  ...each('screenshot compare_pixels perf', (command) => inspect(command, [])),
  ...each('query computed_styles explain assert_visible assert_clickable why_not_visible', about),
  find,
  list_handlers: (command) => (namesTarget(command) ? about(command) : inspect(command)),
  native_calls: () => ({ calls: call(Desktop.nativeCalls) }),
};
