// Pages are drawn in the window alone, so they and their `load` functions can use the native API.
export const ssr = false;
