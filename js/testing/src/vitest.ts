// Adds matchers to Vitest. Each waits, and tries again, until it holds or time is up.
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import type { App } from './app.ts';
import { type Driver, type Locator, matches, type Pattern, type SceneNode } from './locator.ts';

export interface RvstMatchers {
  toBeVisible(): Promise<void>;
  /** A string must be the whole text. */
  toHaveText(text: Pattern): Promise<void>;
  toContainText(text: Pattern): Promise<void>;
  toHaveValue(value: string): Promise<void>;
  toHaveCount(count: number): Promise<void>;
  toBeChecked(): Promise<void>;
  toBeFocused(): Promise<void>;
  /** For the app: its tree is this text, whatever that is indented by. */
  toMatchTree(tree: string, options?: { mode?: string; filter?: string }): Promise<void>;
  /** For the app: its picture is that of a PNG beside the test, which is written if it is missing. */
  toMatchPicture(file: string, options?: { tolerance?: number }): Promise<void>;
}

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- it merges with Vitest's
  interface Matchers<T> extends RvstMatchers {}
}

// A linked copy of this package may see another Vitest than the project's. Vitest reads this too.
declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the name is Vitest's
  namespace jest {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- it merges with Vitest's
    interface Matchers<R, T = {}> extends RvstMatchers {}
  }
}

type Context = { isNot?: boolean; testPath?: string };
type MatchResult = { pass: boolean; actual: unknown };

class ExpectationError extends Error {}

async function eventually(
  context: Context,
  driver: Driver,
  claim: string,
  expected: unknown,
  look: () => Promise<MatchResult>,
) {
  let last: MatchResult | undefined;
  const attempt = async () => {
    last = await look();
    if (last.pass === Boolean(context.isNot)) throw new ExpectationError();
  };
  await driver
    .retry(attempt)
    .catch((error: unknown) => error instanceof ExpectationError || Promise.reject(error));
  const { pass, actual } = last!;
  const found =
    typeof actual === 'string' && actual.includes('\n')
      ? ''
      : `, but found ${JSON.stringify(actual)}`;
  return {
    pass,
    actual,
    expected,
    message: () => `expected ${claim.replace(' to ', context.isNot ? ' not to ' : ' to ')}${found}`,
  };
}

function ofNode<E>(
  claim: string,
  read: (node: SceneNode) => unknown,
  holds: (actual: unknown, expected: E) => boolean,
) {
  return function (this: Context, locator: Locator, ...given: [expected: E] | []) {
    const expected = given[0] as E;
    return eventually(
      this,
      locator.driver,
      `${locator} to ${claim}${expected === undefined ? '' : ` ${expected}`}`,
      expected,
      async () => {
        const actual = read(await locator.only());
        return { pass: holds(actual, expected), actual };
      },
    );
  };
}

function dedent(text: string): string {
  const lines = text.split('\n').filter((line) => line.trim());
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => `${line.slice(indent).trimEnd()}\n`).join('');
}

async function toMatchPicture(this: Context, app: App, file: string, { tolerance = 0 } = {}) {
  const baseline = path.resolve(path.dirname(this.testPath ?? '.'), file);
  const [actual, diff] = ['actual', 'diff'].map(
    (kind) => `${baseline.replace(/\.png$/i, '')}.${kind}.png`,
  ) as [string, string];
  // Vitest's own setting: `all` under --update, `none` in CI.
  const { _updateSnapshot: update = 'new' } = (expect.getState().snapshotState ??
    {}) as unknown as { _updateSnapshot?: string };
  if (update === 'all' || (update === 'new' && !existsSync(baseline)))
    await app.screenshot(baseline);
  const reply = await app.send<{ match: boolean; diff_pixels?: number; reason?: string }>({
    cmd: 'compare_pixels',
    baseline,
    tolerance,
    diff,
  });
  if (reply.match) for (const each of [actual, diff]) rmSync(each, { force: true });
  else await app.screenshot(actual);
  const difference =
    reply.reason ?? `${reply.diff_pixels} pixels differ from ${baseline}; see ${diff}`;
  return {
    pass: reply.match,
    message: () => (reply.match ? `expected the picture to differ from ${baseline}` : difference),
  };
}

const content = (node: SceneNode) => node.content;

expect.extend({
  toHaveText: ofNode<Pattern>('have the text', content, (text, wanted) =>
    matches(text as string, wanted, true),
  ),
  toContainText: ofNode<Pattern>('contain the text', content, (text, wanted) =>
    matches(text as string, wanted),
  ),
  toHaveValue: ofNode<string>('have the value', (node) => node.value, Object.is),
  toBeChecked: ofNode<undefined>(
    'be checked',
    (node) => node.states?.checked,
    (checked) => checked === true,
  ),
  toBeFocused: ofNode<undefined>('be focused', (node) => node.focused, Boolean),
  toBeVisible(locator: Locator) {
    const look = () =>
      locator.whyNotVisible().then((actual) => ({ pass: actual.length === 0, actual }));
    return eventually(this, locator.driver, `${locator} to be visible`, undefined, look);
  },
  toHaveCount(locator: Locator, count: number) {
    const look = () => locator.count().then((actual) => ({ pass: actual === count, actual }));
    return eventually(this, locator.driver, `${locator} to match ${count}`, count, look);
  },
  toMatchTree(app: App, tree: string, options?: object) {
    const look = () =>
      app.tree(options).then((actual) => ({ pass: dedent(actual) === dedent(tree), actual }));
    return eventually(this, app.driver, 'the tree to match', dedent(tree), look);
  },
  toMatchPicture,
});
