// What all the processes of a session use, on Linux.
import { readdirSync, readFileSync } from 'node:fs';

const read = (file: string) => readFileSync(file, 'utf8');
const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);

function total(session: number, amountOf: (folder: string) => number): number {
  const ids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return sum(
    ids.map((id) => {
      try {
        const own = Number(read(`/proc/${id}/stat`).split(') ').at(-1)!.split(' ')[3]);
        return own === session ? amountOf(`/proc/${id}`) : 0;
      } catch {
        // It has ended.
        return 0;
      }
    }),
  );
}

/** The proportional set size, in MB. */
export const memoryOf = (session: number) =>
  total(session, (folder) => Number(/^Pss:\s+(\d+)/m.exec(read(`${folder}/smaps_rollup`))![1])) /
  1024;

/** In milliseconds. */
export const cpuTimeOf = (session: number) =>
  total(session, (folder) =>
    sum(
      readdirSync(`${folder}/task`).map((id) => parseInt(read(`${folder}/task/${id}/schedstat`))),
    ),
  ) / 1e6;
