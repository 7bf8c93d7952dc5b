// Runs one test, and says which of its checks hold.
import { PNG } from 'pngjs';
import type { Browser } from './browsers.ts';
import { awaitReftest, callOf, type HarnessReport } from './in-page.ts';
import type { Reference, Test } from './suite.ts';

export interface Verdict {
  /** The names of the checks that hold. A reftest has one. */
  passed: string[];
  /** The rest, each with its cause. */
  failed: [name: string, cause: string][];
}

/** Stands for a file as a whole: its picture, or its running to the end. */
const WHOLE = '(file)';

function isWithin(
  first: Buffer,
  second: Buffer,
  [levels, pixels]: Reference['tolerance'],
): boolean {
  const [a, b] = [PNG.sync.read(first).data, PNG.sync.read(second).data];
  let differing = 0;
  for (let at = 0; at < a.length; at += 4) {
    if (a.readUInt32LE(at) === b.readUInt32LE(at)) continue;
    const gap = Math.max(
      ...[0, 1, 2].map((channel) => Math.abs(a[at + channel]! - b[at + channel]!)),
    );
    if (gap > levels || ++differing > pixels) return false;
  }
  return true;
}

function pictureOf(browser: Browser, url: string): Promise<Buffer> {
  return browser.visit(url, async (tab) => {
    if (!(await tab.evaluate(callOf(awaitReftest)))) throw new Error(`${url} never became ready`);
    return tab.screenshot();
  });
}

/** One of the references that must match does, and none of those that must not. */
async function runReftest(browser: Browser, test: Test, keep: Keep): Promise<Verdict> {
  const picture = await pictureOf(browser, test.url);
  const checks = [];
  for (const reference of test.references) {
    const other = await pictureOf(browser, reference.url);
    checks.push({ ...reference, other, matches: isWithin(picture, other, reference.tolerance) });
  }
  const wanted = checks.filter((check) => check.mustMatch);
  const broken =
    checks.find((check) => !check.mustMatch && check.matches) ??
    (wanted.some((check) => check.matches) ? undefined : wanted[0]);
  if (!broken) return { passed: [WHOLE], failed: [] };
  keep('png', picture);
  keep('ref.png', broken.other);
  const cause = `${broken.mustMatch ? 'differs from' : 'is the same as'} ${broken.url}`;
  return { passed: [], failed: [[WHOLE, cause]] };
}

async function runHarnessTest(browser: Browser, test: Test): Promise<Verdict> {
  const report = await browser.visit(test.url, (tab) => tab.evaluate('globalThis.harnessReport'));
  if (!report) throw new Error('the harness did not start');
  const { status, message, subtests } = report as HarnessReport;
  const checks = [...subtests, { name: WHOLE, passed: status === 0, message }];
  return {
    passed: checks.filter((each) => each.passed).map((each) => each.name),
    failed: checks
      .filter((each) => !each.passed)
      .map((each) => [each.name, each.message ?? 'timed out']),
  };
}

/** Stores a picture of a failed reftest under an extension. */
type Keep = (extension: string, bytes: Buffer) => void;

export async function runTest(browser: Browser, test: Test, keep: Keep): Promise<Verdict> {
  try {
    return await (test.kind === 'ref'
      ? runReftest(browser, test, keep)
      : runHarnessTest(browser, test));
  } catch (error) {
    return { passed: [], failed: [[WHOLE, (error as Error).message.slice(0, 1000)]] };
  }
}

/** Whether a file passes, or undefined if it does not count because the baseline passes none of it. */
export function passes(verdict: Verdict, baseline?: Verdict): boolean | undefined {
  if (!baseline) return verdict.failed.length === 0;
  const wanted = baseline.passed.filter((name) => name !== WHOLE || baseline.failed.length === 0);
  const held = new Set(verdict.passed);
  return wanted.length > 0 ? wanted.every((name) => held.has(name)) : undefined;
}
