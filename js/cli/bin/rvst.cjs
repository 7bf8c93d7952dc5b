#!/usr/bin/env -S node --experimental-vm-modules --disable-warning=ExperimentalWarning
// The rvst command. The flags let apps load as modules with addresses of their own.
module.require('../dist/main.cjs');
