// `rvst doctor`: checks what RVST needs of this machine, and says how to mend what is missing.
import { addon } from '../addon.ts';
import { desktopServices } from '../desktop-services.ts';
import { messageOf, printable } from '../errors.ts';
import { parse } from '../flags.ts';
import { nativeFolder, packageJson, platformName } from '../installation.ts';

/** What the addon finds. Each is a description, or else the cause of a failure. */
interface Machine {
  display: { Ok?: string; Err?: string };
  gpu: { Ok?: [name: string, isHardware: boolean]; Err?: string };
  systemFonts: number;
}

const isLinux = process.platform === 'linux';

function report(
  verdict: 'ok' | 'note' | 'fail',
  subject: string,
  finding: string,
  mend?: string,
): void {
  console.log(printable(`${verdict.padEnd(5)}${subject.padEnd(9)}${finding}`));
  if (mend) console.log(`${' '.repeat(14)}${mend}`);
  if (verdict === 'fail') process.exitCode = 1;
}

/** Without this variable, Mesa's look for a Wayland display prints errors that mean nothing here. */
function describeMachine(): Machine {
  const isUnset = process.env.XDG_RUNTIME_DIR === undefined;
  if (isUnset) process.env.XDG_RUNTIME_DIR = '/dev/null';
  const text = addon().describeMachine();
  if (isUnset) delete process.env.XDG_RUNTIME_DIR;
  return JSON.parse(text) as Machine;
}

export function doctor(args: string[]): void {
  parse(args, {}, 0);
  report('ok', 'Node', `${process.version}, with RVST ${packageJson().version}`);
  let machine: Machine;
  try {
    machine = describeMachine();
  } catch (error) {
    return report('fail', 'Binary', messageOf(error));
  }
  report('ok', 'Binary', `${platformName}, in ${nativeFolder()}`);

  const { display, gpu, systemFonts } = machine;
  const headless =
    'Only windows need one: snapshot, screenshot and `test launch --headless` work without.';
  if (display.Ok) report('ok', 'Display', display.Ok);
  else report('note', 'Display', display.Err!, headless);

  const driver = isLinux
    ? "your GPU's Vulkan driver, such as mesa-vulkan-drivers"
    : 'a newer graphics driver';
  const [adapter = gpu.Err!, isHardware] = gpu.Ok ?? [];
  if (isHardware) report('ok', 'GPU', adapter);
  else
    report(
      'note',
      'GPU',
      gpu.Ok ? `only ${adapter}, which is emulated` : adapter,
      `The CPU draws instead. To use a GPU, install ${driver}.`,
    );

  const fonts =
    'The built-in Inter and JetBrains Mono are used. For CJK and emoji, install fontconfig and Noto fonts.';
  if (systemFonts > 0) report('ok', 'Fonts', `${systemFonts} families installed`);
  else report('note', 'Fonts', 'none installed', fonts);

  // Windows and macOS always have these services.
  for (const { subject, finding, mend } of isLinux ? desktopServices() : [])
    report(mend ? 'note' : 'ok', subject, finding, mend);
}
