// Tells a program from a built app.
import { statSync } from 'node:fs';
import path from 'node:path';

/** The program that a path names, if it names one. On Windows it may leave out `.exe`. */
export function programAt(app: string | undefined): string | undefined {
  if (!app || /\.(m?js|html?)$/i.test(app)) return undefined;
  const isWindows = process.platform === 'win32';
  const file = path.resolve(isWindows && !/\.exe$/i.test(app) ? `${app}.exe` : app);
  try {
    const found = statSync(file);
    return found.isFile() && (isWindows || found.mode & 0o111) ? file : undefined;
  } catch {
    // The runtime explains a path that leads nowhere.
    return undefined;
  }
}
