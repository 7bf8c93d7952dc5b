// The native API as a module: `import { rvst } from '@rvst/vite-plugin/native'`.
import type { NativeApi, NativeDialogs, NativeFiles } from '../native.js';

export type * from '../native.js';

/** The same object as `globalThis.__rvst`, and like it undefined in a browser. */
export const rvst: NativeApi = Reflect.get(globalThis, '__rvst') as NativeApi;
export const fs: NativeFiles = rvst?.fs;
export const dialog: NativeDialogs = rvst?.dialog;
export const app: NativeApi['app'] = rvst?.app;
export const shell: NativeApi['shell'] = rvst?.shell;
export const sql: NativeApi['sql'] = rvst?.sql;
export const secrets: NativeApi['secrets'] = rvst?.secrets;
export const updater: NativeApi['updater'] = rvst?.updater;
export const menu: NativeApi['menu'] = rvst?.menu;
export const tray: NativeApi['tray'] = rvst?.tray;
export const shortcuts: NativeApi['shortcuts'] = rvst?.shortcuts;
export const invoke: NativeApi['invoke'] = rvst?.invoke;
export default rvst;
