//! The runtime of a packaged app: `rvst package` puts the app into a copy of this executable.
#![cfg_attr(windows, windows_subsystem = "windows")]

mod cache;
#[cfg(windows)]
mod child_windows;
mod with_node;

use std::fmt::Display;
use std::io::IsTerminal;

use rvst_quickjs::QuickJs;
use rvst_runtime::bundle::archive::Archive;
use rvst_runtime::bundle::payload;
use rvst_runtime::{Config, Launch, ending, output};
use rvst_window::Desktop;

#[global_allocator]
static ALLOCATOR: rvst_runtime::heap::Heap = rvst_runtime::heap::Heap;

fn main() {
    let archive = or_fail(Archive::open(or_fail(payload::find())));
    if archive.get(with_node::STAMP).is_some() {
        ending::exit(or_fail(with_node::run(&archive)));
    }
    let (bundle, scripts) = or_fail(rvst_quickjs::open_payload(archive));
    let launch =
        Launch::new(bundle, Config { packaged: true, ..or_fail(Config::from_environment()) });
    let app = or_fail(launch.in_process(QuickJs::ending_the_process(scripts), Desktop::connect));
    app.handle_signals();
    app.serve_windows()
}

fn or_fail<T>(result: Result<T, impl Display>) -> T {
    result.unwrap_or_else(|error| {
        // This early the app's own folders are not known.
        let message = error.to_string();
        let text = rvst_runtime::log_failure(dirs::cache_dir().map(|it| it.join("rvst")), &message);
        if std::env::var_os("RVST_CONFIG").is_none() && !std::io::stderr().is_terminal() {
            rvst_window::show_failure(&text);
        }
        output::fail(&message)
    })
}
