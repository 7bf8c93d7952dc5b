//! Finding, starting and packaging an app.

use std::path::Path;
use std::sync::Arc;

use napi::Result;
use napi::bindgen_prelude::Buffer;
use napi_derive::napi;
use rvst_engine::{Engine, EngineOptions};
use rvst_quickjs::{QuickJs, Scripts};
use rvst_runtime::bundle::{Bundle, Files, Project};
use rvst_runtime::{App, Config, Control, DevServer, Launch, ScriptEngine};
use rvst_services::commands::Program;
use rvst_window::{Desktop, probe};

use crate::host::NodeHost;
use crate::to_js_error;

fn locate(app: Option<String>, sheet: Option<String>) -> Result<Bundle> {
    Bundle::locate(app.as_deref().map(Path::new), sheet.as_deref().map(Path::new))
        .map_err(to_js_error)
}

/// Finds an app and starts it under a configuration, which is JSON. Returns the app's number.
/// On QuickJS it never returns, and ends the process with the app.
#[napi(catch_unwind)]
pub fn start(
    app: Option<String>,
    sheet: Option<String>,
    config: String,
    bridge: String,
) -> Result<u32> {
    start_in_process(launch(locate(app, sheet)?, &config)?, bridge, drop)
}

/// Starts a project whose scripts `rvst dev` serves. The project is JSON too.
#[napi(catch_unwind)]
pub fn start_project(project: String, config: String, bridge: String) -> Result<u32> {
    let [reader, writer] = crate::dev_pipes::take();
    let server = DevServer::new(writer);
    let mut launch = launch(project_bundle(&project)?, &config)?;
    launch.dev_server = Some(server.clone());
    start_in_process(launch, bridge, |app| {
        std::thread::spawn(move || server.listen(reader, &app));
    })
}

/// Starts an empty page in a process that is someone else's, and so keeps its signals.
#[napi(catch_unwind)]
pub fn start_embedded(root: String, config: String, bridge: String) -> Result<u32> {
    let launch =
        launch(project_bundle(&serde_json::json!({ "root": root }).to_string())?, &config)?;
    let (host, number) = NodeHost::register(bridge);
    launch.in_process(host, Desktop::connect).map_err(to_js_error)?;
    Ok(number)
}

fn project_bundle(project: &str) -> Result<Bundle> {
    let project: Project = serde_json::from_str(project).map_err(to_js_error)?;
    Bundle::try_from(project).map_err(to_js_error)
}

fn launch(bundle: Bundle, config: &str) -> Result<Launch> {
    let mut config: serde_json::Value = serde_json::from_str(config).map_err(to_js_error)?;
    let program: Option<(String, Vec<String>)> =
        serde_json::from_value(config["program"].take()).map_err(to_js_error)?;
    let mut launch = Launch::new(bundle, serde_json::from_value(config).map_err(to_js_error)?);
    if let Some((file, args)) = program {
        let shares_stdout = matches!(launch.config.control, Control::None);
        launch.services.add(Program::start(file.into(), args, shares_stdout).map_err(to_js_error)?);
    }
    if let Some(hub) = crate::debugging::hub() {
        launch.services.add(hub);
    }
    Ok(launch)
}

fn start_in_process(launch: Launch, bridge: String, started: impl FnOnce(Arc<App>)) -> Result<u32> {
    #[cfg(unix)]
    crate::streams::restore_at_exit();
    if launch.config.engine == ScriptEngine::QuickJs {
        let host = QuickJs::ending_the_process(Scripts::Folder(bridge.into()));
        let app = launch.in_process(host, Desktop::connect).map_err(to_js_error)?;
        app.handle_signals();
        started(app.clone());
        app.serve_windows();
    }
    let (host, number) = NodeHost::register(bridge);
    let app = launch.in_process(host.clone(), Desktop::connect).map_err(to_js_error)?;
    app.handle_signals();
    started(app.clone());
    host.keep(app);
    Ok(number)
}

/// Opens the app's windows, if it has any: on a new thread, or on this one, never to return.
#[napi(catch_unwind)]
pub fn serve_windows(app: u32, on_this_thread: bool) -> Result<()> {
    match NodeHost::of(app)?.app() {
        Some(app) if on_this_thread => app.serve_windows(),
        Some(app) => app.spawn_window_thread(),
        None => {}
    }
    Ok(())
}

/// Ends the process from any thread.
#[napi]
pub fn exit(code: i32) {
    rvst_runtime::ending::exit(code)
}

/// `process.chdir`, which Node allows only on its main thread.
#[napi(catch_unwind)]
pub fn change_folder(path: String) -> Result<()> {
    std::env::set_current_dir(path).map_err(to_js_error)
}

/// What a program that is given as a runtime must hold.
#[napi]
pub fn build_stamp() -> &'static str {
    rvst_runtime::BUILD_STAMP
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
        // Node cannot follow links in a path that starts with `\\?\`.
        "root": dunce::simplified(root),
        "entry": app.entry,
        "id": app.id(),
        "dataId": app.data_id(),
        "idFile": app.id_file(),
        "givenId": manifest.id,
        "files": app.files.listing().map_err(|error| to_js_error(error.to_string()))?,
        "terminal": manifest.terminal,
        "name": manifest.name,
        "version": manifest.version,
        "icon": manifest.icon,
        "locales": manifest.locales,
        "description": manifest.description,
        "publisher": manifest.publisher,
        "fileTypes": manifest.file_types,
        "urlSchemes": manifest.url_schemes,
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

/// What the command line adds to a package's manifest.
#[napi(object)]
pub struct BindingInstalled {
    pub terminal: bool,
    pub package_manager: Option<String>,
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
    installed: BindingInstalled,
) -> Result<BindingPayload> {
    let mut app = locate(app, sheet)?;
    app.manifest.terminal |= installed.terminal;
    app.manifest.package_manager = installed.package_manager.or(app.manifest.package_manager);
    let payload = rvst_quickjs::make_payload(&app, &paths, Path::new(&bridge), &chunks, &node);
    let payload = payload.map_err(to_js_error)?;
    // What would stop the program, such as a window of no size, stops this.
    Launch::new(app, Config::default()).check().map_err(to_js_error)?;
    Ok(BindingPayload {
        bytes: payload.bytes.into(),
        needed_imports: payload.needed_imports,
        external_imports: payload.external_imports,
    })
}

/// The display, the GPU and the fonts that this machine has, as JSON.
#[napi(catch_unwind)]
pub fn describe_machine() -> String {
    let fonts = Engine::new(EngineOptions::default()).text.system_family_count();
    let display = probe::display().map_err(|error| error.to_string());
    let gpu = probe::gpu().map_err(|error| error.to_string());
    serde_json::json!({ "display": display, "gpu": gpu, "systemFonts": fonts }).to_string()
}
