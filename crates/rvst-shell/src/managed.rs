//! Starts an app whose windows a framework manages. `tauri-runtime-rvst` is built on it, and it
//! may change in any release.

use std::sync::Arc;

use rvst_quickjs::{QuickJs, Scripts};
use rvst_runtime::bundle::{Bundle, Entry, Files, Manifest};
pub use rvst_runtime::managed::*;
pub use rvst_runtime::{Config, ending, output};
use rvst_runtime::{Launch, RealmId, RealmSeed, ScriptHost};
pub use rvst_window::{Desktop, direct};

use crate::Error;
use crate::app::BRIDGE;

/// QuickJS, with the app's end left to the framework.
struct Host<F> {
    engine: Arc<QuickJs>,
    on_end: F,
}

impl<F: Fn(i32) + Send + Sync> ScriptHost for Host<F> {
    fn start(&self, seed: RealmSeed) {
        self.engine.start(seed);
    }

    fn interrupt(&self, realm: RealmId) {
        self.engine.interrupt(realm);
    }

    fn finish(&self, status: i32) {
        (self.on_end)(status);
    }
}

/// Starts the app with no window. `on_end` hears the exit status once every page has saved.
pub fn start(
    id: &str,
    config: Config,
    desktop: Option<Arc<Desktop>>,
    on_end: impl Fn(i32) + Send + Sync + 'static,
) -> Result<ManagedApp, Error> {
    let mut manifest = Manifest::default();
    manifest.id = Some(id.to_owned());
    // It has no files of its own, since its windows' delegates serve them.
    let (files, entry) = (Files::Packaged(Default::default()), Entry::Page("index.html".into()));
    let host = Host { engine: QuickJs::new(Scripts::Embedded(BRIDGE)), on_end };
    let shell = desktop.map(|desktop| desktop as Arc<dyn Shell>);
    let launch = Launch::new(Bundle { files, entry, manifest }, config);
    launch.managed(Arc::new(host), shell).map_err(Error::start)
}
