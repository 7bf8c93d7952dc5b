// The Tracing domain, by which DevTools' Performance panel records. A trace holds V8's CPU profile.
import type { Protocol } from 'devtools-protocol';
import { queueTask } from '../../base/loop/tasks.ts';
import { document } from '../../dom/document.ts';
import { encodeText } from '../../web/encoding.ts';
import { frameId } from './frame.ts';
import { type Domain, fail, perSession } from './session.ts';
import { offerStream } from './streams.ts';
import { v8Of } from './v8.ts';

const SAMPLING_MICROSECONDS = 200;
const [BROWSER, RENDERER] = [1, 2];
const TIMELINE = 'disabled-by-default-devtools.timeline';
const PROFILER = 'disabled-by-default-v8.cpu_profiler';

const recordingOf = perSession(() => ({ transferMode: undefined as string | undefined }));

/** A task for each stretch of samples in which the thread was not idle. */
function tasksIn({ nodes, samples = [], timeDeltas = [], startTime }: Protocol.Profiler.Profile) {
  const idle = new Set(
    nodes.flatMap((it) => (it.callFrame.functionName === '(idle)' ? it.id : [])),
  );
  const tasks: { ts: number; dur: number }[] = [];
  let [time, isBusy] = [startTime, false];
  for (const [at, id] of samples.entries()) {
    time += timeDeltas[at]!;
    if (isBusy) tasks.at(-1)!.dur = time - tasks.at(-1)!.ts;
    else if (!idle.has(id)) tasks.push({ ts: time, dur: 0 });
    isBusy = !idle.has(id);
  }
  return tasks;
}

/** In the Trace Event Format, under the names by which DevTools finds a page's main thread. */
function traceOf(profile: Protocol.Profiler.Profile): object[] {
  const { startTime, endTime, samples, timeDeltas } = profile;
  const event = (pid: number, cat: string, name: string, ph: string, args: object) =>
    ({ pid, tid: pid, cat, name, ph, ts: startTime, args }) as const;
  const parents = new Map(
    profile.nodes.flatMap(({ id, children = [] }) => children.map((it) => [it, id])),
  );
  const nodes = profile.nodes.map(({ id, callFrame }) => ({
    id,
    callFrame,
    parent: parents.get(id),
  }));
  const frame = { frame: frameId, url: document.$_url, name: '', processId: RENDERER };
  const frames = [{ ...frame, isInPrimaryMainFrame: true, isOutermostMainFrame: true }];
  const chunk = { data: { cpuProfile: { nodes, samples }, timeDeltas } };
  return [
    event(BROWSER, '__metadata', 'process_name', 'M', { name: 'Browser' }),
    event(BROWSER, '__metadata', 'thread_name', 'M', { name: 'CrBrowserMain' }),
    event(RENDERER, '__metadata', 'process_name', 'M', { name: 'Renderer' }),
    event(RENDERER, '__metadata', 'thread_name', 'M', { name: 'CrRendererMain' }),
    event(BROWSER, TIMELINE, 'TracingStartedInBrowser', 'I', {
      data: { frames, persistentIds: true },
    }),
    { ...event(RENDERER, PROFILER, 'Profile', 'P', { data: { startTime } }), id: '0x1' },
    ...tasksIn(profile).map((task) => ({
      ...event(RENDERER, TIMELINE, 'RunTask', 'X', {}),
      ...task,
    })),
    { ...event(RENDERER, PROFILER, 'ProfileChunk', 'P', chunk), id: '0x1', ts: endTime },
    { ...event(RENDERER, TIMELINE, 'RunTask', 'X', {}), ts: endTime, dur: 1 },
  ];
}

export const TRACING: Domain = {
  'Tracing.start'({ transferMode = 'ReportEvents' }, session) {
    const v8 = v8Of(session);
    if (recordingOf(session).transferMode) fail('Tracing has already been started');
    v8.post('Profiler.enable');
    v8.post('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
    v8.post('Profiler.start');
    recordingOf(session).transferMode = transferMode;
  },
  'Tracing.end'(_, session) {
    const transferMode = recordingOf(session).transferMode ?? fail('Tracing is not started');
    recordingOf(session).transferMode = undefined;
    const { profile } = v8Of(session).post('Profiler.stop') as Protocol.Profiler.StopResponse;
    const traceEvents = traceOf(profile);
    // After the reply, as in Chromium.
    queueTask(() => {
      const isStreamed = transferMode === 'ReturnAsStream';
      if (!isStreamed) session.emit('Tracing.dataCollected', { value: traceEvents });
      const text = isStreamed && JSON.stringify({ traceEvents });
      const stream = text ? offerStream(session, encodeText(text)) : undefined;
      session.emit('Tracing.tracingComplete', { dataLossOccurred: false, stream });
    });
  },
};
