// Builds RVST when npm installs it from a git address. An ordinary install in a clone builds nothing.

// npm sets this while it prepares a git dependency in a temporary clone.
if (process.env._PACOTE_NO_PREPARE_) await import('./build.ts');

export {};
