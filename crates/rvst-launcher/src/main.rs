//! The runtime of a packaged app: `rvst package` puts the app into a copy of this executable.
#![cfg_attr(windows, windows_subsystem = "windows")]

mod cache;
mod payload;
mod with_node;

use rvst_runtime::app::archive::Archive;
use rvst_runtime::{Config, Launch, ending, output};

#[global_allocator]
static ALLOCATOR: rvst_runtime::heap::Heap = rvst_runtime::heap::Heap;

fn main() {
    let archive =
        payload::find().and_then(Archive::open).unwrap_or_else(|message| output::fail(&message));
    if archive.get(with_node::STAMP).is_some() {
        ending::exit(with_node::run(&archive).unwrap_or_else(|message| output::fail(&message)));
    }
    let started = rvst_quickjs::open_payload(archive).and_then(|(app, scripts)| {
        Launch::for_process(app, config()?).map(|(launch, window)| (launch, scripts, window))
    });
    match started {
        Ok((launch, scripts, window)) => rvst_quickjs::run_process(launch, scripts, window),
        Err(message) => output::fail(&message),
    }
}

/// The command line belongs to the app's users, so settings come as JSON in the environment.
fn config() -> Result<Config, String> {
    match std::env::var("RVST_CONFIG") {
        Ok(json) => {
            serde_json::from_str(&json).map_err(|error| format!("RVST_CONFIG is wrong: {error}"))
        }
        Err(_) => Ok(Config::default()),
    }
}
