// A display of Xvfb's, whose pixels are read from its frame buffer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, openSync, readSync } from 'node:fs';

export async function startScreen(folder: string, width: number, height: number) {
  const flags = `-displayfd 1 -screen 0 ${width}x${height}x24 -nolisten tcp -noreset -fbdir`;
  const server = spawn('Xvfb', [...flags.split(' '), folder]);
  const name = `:${`${(await once(server.stdout, 'data'))[0]}`.trim()}`;
  const file = openSync(`${folder}/Xvfb_screen0`, 'r');
  const start = fstatSync(file).size - width * height * 4;
  return {
    name,
    /** The blue, green and red of so many pixels of a row. */
    read(x: number, y: number, count: number): Buffer {
      const pixels = Buffer.alloc(count * 4);
      readSync(file, pixels, 0, pixels.length, start + (y * width + x) * 4);
      return Buffer.from(pixels.filter((_, at) => at % 4 < 3));
    },
    async stop(): Promise<void> {
      server.kill();
      await once(server, 'exit');
    },
  };
}
