// Loads the native addon, and says what it offers.
import path from 'node:path';
import { Failure, messageOf } from './errors.ts';
import type { HostReply } from './hosts/protocol.ts';
import { addonName, nativeFolder, platformName } from './installation.ts';

export interface Session {
  settings(): string;
  folder(): string | null;
  apply(words: Uint32Array, length: number, text: string): void;
  callWithJson(method: number, text: string, bytes?: Uint8Array): HostReply;
  /** Undefined means that the reply is a list, which is in `numbers` after its length. */
  callWithNumbers(method: number, numbers: Float64Array): HostReply | undefined;
  readModule(url: string): string;
  fail(message: string): void;
  hasEnded(): boolean;
  /** Whether no thread waits for the app's end. */
  isLeaderless(): boolean;
  close(): void;
  exitStatus(): number | null;
}

type Path = string | undefined;

export interface Addon {
  Session: new (
    app: number,
    realm: number,
    isWeak: boolean,
    wake: () => void,
    startSupervisor: () => void,
  ) => Session;
  /** These three return the addon's number for the app. */
  start(app: Path, sheet: Path, config: string, bridge: string): number;
  startProject(project: string, config: string, bridge: string): number;
  startEmbedded(root: string, config: string, bridge: string): number;
  serveWindows(app: number, onThisThread: boolean): void;
  supervise(app: number, obey: (realm: number, starts: boolean) => void): void;
  forgetRealm(app: number, realm: number): void;
  superviseFirstRealm(app: number): void;
  resign(app: number): void;
  changeFolder(path: string): void;
  /** Windows has none, and needs none. */
  reapChildren?(pids: number[]): void;
  /** An empty text says that the page on that line has ended. */
  listenToPages(hear: (line: number, text: string) => void): void;
  sendToPage(line: number, text: string): void;
  buildStamp(): string;
  exit(code: number): never;
  runningHarnesses(): number[];
  describeMachine(): string;
  describeApp(app: Path, sheet: Path): string;
  makePayload(
    app: Path,
    sheet: Path,
    paths: string[],
    bridge: string,
    chunks: string[],
    node: [name: string, file: string][],
    installed: { terminal: boolean; packageManager?: string },
  ): { bytes: Buffer; neededImports: string[]; externalImports: string[] };
}

const FROM_SOURCE =
  'To build it from source, install Rust and run `npm install && npm run build` in a clone of RVST.';

let loaded: Addon | undefined;

export function addon(): Addon {
  if (loaded) return loaded;
  const folder = nativeFolder();
  if (!folder) {
    throw new Failure(
      `there is no native binary for ${platformName}. It comes in the optional package ` +
        `@rvst/cli-${platformName}, so install again without --omit=optional.\n${FROM_SOURCE}`,
    );
  }
  const module = { exports: {} as Addon };
  try {
    process.dlopen(module, path.join(folder, addonName));
  } catch (error) {
    throw new Failure(
      `cannot load the ${platformName} binary: ${messageOf(error)}\n${FROM_SOURCE}`,
    );
  }
  return (loaded = module.exports);
}

/**
 * Call this before an app takes the terminal. Node sets its own handler for a resize when stdout is
 * first used, which would replace the runtime's, and sets none once it has one.
 */
export function reserveResizeSignal(): void {
  if (process.platform !== 'win32') process.on('SIGWINCH', () => {});
}

/** Calls the addon, whose errors are already written for users. */
export function withAddon<T>(use: (addon: Addon) => T): T {
  try {
    return use(addon());
  } catch (error) {
    throw new Failure(messageOf(error));
  }
}
