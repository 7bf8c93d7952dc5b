//! Gives each of an app's realms a thread and a QuickJS of its own.

use std::sync::Arc;

use rvst_runtime::{RealmId, RealmSeed, ScriptHost, ending, heap, output};

use crate::Scripts;
use crate::event_loop;

/// The embedded script host.
pub struct QuickJs {
    scripts: Scripts,
    ends_process: bool,
}

impl QuickJs {
    /// For an app that is one of several things in its process.
    pub fn new(scripts: Scripts) -> Arc<Self> {
        Arc::new(Self { scripts, ends_process: false })
    }

    /// For an app whose end is the process's.
    pub fn ending_the_process(scripts: Scripts) -> Arc<Self> {
        Arc::new(Self { scripts, ends_process: true })
    }
}

impl ScriptHost for QuickJs {
    fn start(&self, seed: RealmSeed) {
        let scripts = self.scripts.clone();
        let thread = std::thread::Builder::new().name("rvst-realm".to_owned());
        let thread = thread.stack_size(rvst_compiler::THREAD_STACK_BYTES);
        let run = move || {
            event_loop::run(seed, scripts);
            // Only this thread can give its pages back.
            heap::trim();
        };
        if let Err(error) = thread.spawn(run) {
            output::log(&format!("rvst: cannot start a thread: {error}"));
        }
    }

    /// Each engine asks its realm's handle as it runs.
    fn interrupt(&self, _: RealmId) {}

    fn finish(&self, status: i32) {
        if self.ends_process {
            ending::exit(status);
        }
    }
}
