// Hands Tauri's own packages, as published, to the tests.
import * as app from '@tauri-apps/api/app';
import * as core from '@tauri-apps/api/core';
import * as dpi from '@tauri-apps/api/dpi';
import * as event from '@tauri-apps/api/event';
import * as menu from '@tauri-apps/api/menu';
import * as path from '@tauri-apps/api/path';
import * as tray from '@tauri-apps/api/tray';
import * as webviewWindow from '@tauri-apps/api/webviewWindow';
import * as windows from '@tauri-apps/api/window';
import * as clipboardManager from '@tauri-apps/plugin-clipboard-manager';
import * as deepLink from '@tauri-apps/plugin-deep-link';
import * as dialog from '@tauri-apps/plugin-dialog';
import * as fs from '@tauri-apps/plugin-fs';
import * as http from '@tauri-apps/plugin-http';
import * as opener from '@tauri-apps/plugin-opener';
import * as os from '@tauri-apps/plugin-os';
import * as process from '@tauri-apps/plugin-process';
import * as shell from '@tauri-apps/plugin-shell';
import * as store from '@tauri-apps/plugin-store';
import * as updater from '@tauri-apps/plugin-updater';
import * as windowState from '@tauri-apps/plugin-window-state';

const tauri = {
  app,
  core,
  dpi,
  event,
  menu,
  path,
  tray,
  webviewWindow,
  windows,
  clipboardManager,
  deepLink,
  dialog,
  fs,
  http,
  opener,
  os,
  process,
  shell,
  store,
  updater,
  windowState,
};
Object.assign(globalThis, { tauri, log: [] });
(globalThis as { order?: string[] }).order?.push('page');
