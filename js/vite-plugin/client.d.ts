// Declares what an RVST app has beyond a browser's globals.
import type { NativeApi, OpenEvent } from './native.js';

declare global {
  var __rvst: NativeApi;

  interface WindowEventMap {
    /** The user has asked to close the window. `preventDefault()` keeps it open. */
    closerequest: Event;
    /** The app was launched a second time, under `singleInstance`. */
    open: OpenEvent;
    /** The window was maximized, minimized, made full screen or restored. */
    windowstatechange: Event;
    /** `localStorage` was damaged or cannot be read, so it may lack items that were stored. */
    storageerror: ErrorEvent;
  }

  interface File {
    /** Where a file that the user chose or dropped is on disk. */
    readonly path?: string;
  }
}
