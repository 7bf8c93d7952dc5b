// Pages are drawn in the window alone, so they and their `load` functions can call Tauri.
export const ssr = false;
