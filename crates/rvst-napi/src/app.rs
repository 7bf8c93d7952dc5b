//! Finding, starting and packaging an app.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use napi::Result;
use napi::bindgen_prelude::Buffer;
use napi_derive::napi;
use rvst_quickjs::Scripts;
use rvst_runtime::app::{App, Files, Project};
use rvst_runtime::{Config, Launch, WindowLoop};

use crate::to_js_error;

// Between `prepare` on the main thread and the script engine, which may be on a worker.
static LAUNCH: Mutex<Option<Launch>> = Mutex::new(None);
static WINDOW: Mutex<Option<WindowLoop>> = Mutex::new(None);

fn take<T>(slot: &Mutex<Option<T>>) -> Option<T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner).take()
}

pub(crate) fn take_launch() -> Result<Launch> {
    take(&LAUNCH).ok_or_else(|| to_js_error("no app has been prepared".to_owned()))
}

fn locate(app: Option<String>, sheet: Option<String>) -> Result<App> {
    App::locate(app.as_deref().map(Path::new), sheet.as_deref().map(Path::new)).map_err(to_js_error)
}

/// Finds the app and readies it to run under a configuration, which is JSON.
#[napi(catch_unwind)]
pub fn prepare(app: Option<String>, sheet: Option<String>, config: String) -> Result<()> {
    keep(locate(app, sheet)?, &config)
}

/// Readies a project whose scripts the host serves. Both arguments are JSON.
#[napi(catch_unwind)]
pub fn prepare_project(project: String, config: String) -> Result<()> {
    keep(project_app(&project)?, &config)
}

pub(crate) fn project_app(project: &str) -> Result<App> {
    serde_json::from_str::<Project>(project)
        .map_err(|error| error.to_string())
        .and_then(App::try_from)
        .map_err(to_js_error)
}

pub(crate) fn parse_config(config: &str) -> Result<Config> {
    serde_json::from_str(config).map_err(|error| to_js_error(error.to_string()))
}

fn keep(app: App, config: &str) -> Result<()> {
    #[cfg(unix)]
    crate::streams::restore_at_exit();
    let (launch, window) = Launch::for_process(app, parse_config(config)?).map_err(to_js_error)?;
    *LAUNCH.lock().unwrap_or_else(PoisonError::into_inner) = Some(launch);
    *WINDOW.lock().unwrap_or_else(PoisonError::into_inner) = window;
    Ok(())
}

/// Opens the prepared window, if any: on a new thread, or on this one, never to return.
#[napi(catch_unwind)]
pub fn open_window(on_this_thread: bool) {
    match take(&WINDOW) {
        Some(window) if on_this_thread => rvst_runtime::run_window(window),
        Some(window) => rvst_runtime::spawn_window(window),
        None => {}
    }
}

/// Runs the prepared app on QuickJS, with the bridge from this folder. It ends the process.
#[napi(catch_unwind)]
pub fn run_quickjs(bridge: String) -> Result<()> {
    rvst_quickjs::run_process(take_launch()?, Scripts::Folder(bridge.into()), take(&WINDOW))
}

/// Ends the process from any thread.
#[napi]
pub fn exit(code: i32) {
    rvst_runtime::ending::exit(code)
}

/// The process ids of the running harnesses.
#[napi(catch_unwind)]
pub fn running_harnesses() -> Vec<u32> {
    rvst_runtime::control::registry::running()
}

/// Where an app is and what it says of itself, as JSON.
#[napi(catch_unwind)]
pub fn describe_app(app: Option<String>, sheet: Option<String>) -> Result<String> {
    let app = locate(app, sheet)?;
    let Files::Folder { root, .. } = &app.files else {
        return Err(to_js_error("not a folder".to_owned()));
    };
    let manifest = &app.manifest;
    let description = serde_json::json!({
        "root": root,
        "entry": app.entry,
        "id": app.id(),
        "dataId": app.data_id(),
        "givenId": manifest.id,
        "files": app.files.listing().map_err(|error| to_js_error(error.to_string()))?,
        "terminal": manifest.terminal,
        "name": manifest.name,
        "version": manifest.version,
        "icon": manifest.icon,
        "locales": manifest.locales,
    });
    Ok(description.to_string())
}

/// The bytes to embed in an executable, and the imports that QuickJS cannot serve.
#[napi(object)]
pub struct BindingPayload {
    pub bytes: Buffer,
    pub needed_imports: Vec<String>,
    pub external_imports: Vec<String>,
}

/// Packs these of the app's files with these chunks of the bridge.
#[napi(catch_unwind)]
pub fn make_payload(
    app: Option<String>,
    sheet: Option<String>,
    paths: Vec<String>,
    bridge: String,
    chunks: Vec<String>,
    node: Vec<(String, String)>,
    terminal: bool,
) -> Result<BindingPayload> {
    let mut app = locate(app, sheet)?;
    app.manifest.terminal |= terminal;
    let payload = rvst_quickjs::make_payload(&app, &paths, Path::new(&bridge), &chunks, &node);
    let payload = payload.map_err(to_js_error)?;
    // What would stop the program, such as a window of no size, stops this.
    Launch::headless(app, Config::default()).map_err(to_js_error)?;
    Ok(BindingPayload {
        bytes: payload.bytes.into(),
        needed_imports: payload.needed_imports,
        external_imports: payload.external_imports,
    })
}

/// The display, the GPU and the fonts that this machine has, as JSON.
#[napi(catch_unwind)]
pub fn describe_machine() -> String {
    rvst_runtime::describe_machine().to_string()
}
