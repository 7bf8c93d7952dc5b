#!/usr/bin/env -S node --experimental-vm-modules --disable-warning=ExperimentalWarning --v8-pool-size=0
// The rvst command. The flags let apps load as modules with addresses of their own, and keep V8
// from starting more helper threads than there are cores, which would starve the window's.
module.require('../dist/main.cjs');
