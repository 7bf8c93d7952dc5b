// The forms of package that other systems expect. They are written here, and not run.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writePackage } from '../../js/cli/src/packaging/platforms.ts';
import { pngOf, scratch } from '../support/command.ts';

function packageFor(platform: string) {
  const root = scratch({ launcher: 'LAUNCHER', 'icon.png': pngOf([0, 0, 0]) });
  const info = {
    root,
    id: 'com.example.notes',
    name: 'Notes <&>',
    version: '1.2.0',
    icon: 'icon.png',
    locales: [],
  };
  return writePackage(platform, {
    info,
    launcher: path.join(root, 'launcher'),
    payload: Buffer.from('APP'),
    out: path.join(root, 'out/Notes'),
  })[0];
}

test('macOS gets a bundle whose executable is untouched, so that it can be signed', () => {
  const read = (file: string) => readFileSync(path.join(bundle, 'Contents', file), 'latin1');
  const bundle = packageFor('darwin');
  expect(path.basename(bundle)).toBe('Notes.app');
  expect([
    read('MacOS/com.example.notes'),
    read('Resources/app.rvst').slice(0, 3),
    read('Resources/icon.icns').slice(0, 4),
  ]).toEqual(['LAUNCHER', 'APP', 'icns']);
  expect(read('Info.plist')).toContain(
    '<key>CFBundleName</key><string>Notes &#60;&#38;&#62;</string>',
  );
});

test('Windows gets one executable with the app after its image', () => {
  const program = packageFor('win32');
  expect([path.basename(program), readFileSync(program, 'latin1').slice(0, 11)]).toEqual([
    'Notes.exe',
    'LAUNCHERAPP',
  ]);
});
