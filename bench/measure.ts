// Starts apps for the benchmarks, and times their frames.
import { HarnessClient } from '../js/cli/src/harness-client.ts';
import { RVST } from '../scripts/shell.ts';

/** The harness's `perf` reply. */
export interface Frame {
  last_style_ms: number;
  last_layout_ms: number;
  last_scene_build_ms: number;
  last_draw_ms: number;
  pixels_redrawn: number;
  nodes: number;
}

export function open(app: string, engine: string) {
  const flags = ['--headless', '--clock=virtual', `--engine=${engine}`, app];
  const harness = new HarnessClient(RVST, flags, (text) => process.stderr.write(text));
  async function send<T = Record<string, unknown>>(command: object): Promise<T> {
    const reply = await harness.send(command);
    if (!reply.ok || reply.errors) throw new Error(reply.error ?? reply.errors?.join('\n'));
    return reply as T;
  }
  return {
    send,
    pid: harness.pid,
    close: () => harness.close(),
    run: (js: string) => send<{ _exec_ms: number }>({ cmd: 'eval', js: `void (${js})` }),
    /** Draws what has changed since the last call, on the CPU. */
    frame: () => send<Frame>({ cmd: 'perf', draw: true }),
  };
}

export type App = ReturnType<typeof open>;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** The median time of each pass in the frames that follow a step. */
export async function timeFrames(app: App, step: (round: number) => Promise<unknown>, rounds = 41) {
  await app.frame();
  const frames: Frame[] = [];
  for (let round = 0; round < rounds; round++) {
    await step(round);
    frames.push(await app.frame());
  }
  const of = (read: (frame: Frame) => number) => Number(median(frames.map(read)).toFixed(2));
  const passes = (frame: Frame) =>
    frame.last_style_ms + frame.last_layout_ms + frame.last_scene_build_ms;
  return {
    style: of((frame) => frame.last_style_ms),
    layout: of((frame) => frame.last_layout_ms),
    list: of((frame) => frame.last_scene_build_ms),
    draw: of((frame) => frame.last_draw_ms),
    total: of((frame) => passes(frame) + frame.last_draw_ms),
    pixels: of((frame) => frame.pixels_redrawn),
  };
}
