//! Uses each of Tauri's APIs and plugins that the runtime is tested with.
//!
//! It notes what Rust hears on stderr, where the tests read it.

use std::process::ExitCode;
use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value;
use tauri::http::{self, header};
use tauri::ipc::{Channel, InvokeBody, InvokeResponseBody, Request, Response};
use tauri::menu::{MenuBuilder, SubmenuBuilder};
use tauri::{AppHandle, Emitter, Listener, Manager, RunEvent, State, WebviewWindow, WindowEvent};

/// The app refuses to exit with this.
const REFUSED_STATUS: i32 = 7;

fn note(text: impl std::fmt::Display) {
    eprintln!("heard: {text}");
}

#[tauri::command]
fn add(total: State<AtomicU32>, amount: u32) -> u32 {
    total.fetch_add(amount, Ordering::Relaxed) + amount
}

#[tauri::command]
async fn fail(reason: Value) -> Result<(), Value> {
    Err(reason)
}

#[tauri::command]
async fn add_and_panic(app: AppHandle) {
    panic!("the total was {}", app.state::<AtomicU32>().fetch_add(10, Ordering::Relaxed));
}

#[tauri::command]
fn tell(text: &str) {
    note(text);
}

/// Reverses raw bytes, and puts a header's after them.
#[tauri::command]
fn reverse(request: Request) -> Result<Response, &'static str> {
    let InvokeBody::Raw(bytes) = request.body() else { return Err("the body is not raw") };
    let ending = request.headers().get("x-ending").map_or(&[][..], |value| value.as_bytes());
    Ok(Response::new(bytes.iter().rev().chain(ending).copied().collect::<Vec<_>>()))
}

/// Tauri sends small messages by `eval`, and has the page fetch large ones.
#[tauri::command]
async fn stream(sizes: Vec<usize>, channel: Channel) -> tauri::Result<()> {
    sizes.into_iter().try_for_each(|size| channel.send(InvokeResponseBody::Raw(vec![9; size])))
}

#[tauri::command]
async fn evaluate(window: WebviewWindow, script: String) -> tauri::Result<Option<String>> {
    let (sender, mut result) = tauri::async_runtime::channel(1);
    window.eval_with_callback(script, move |json| _ = sender.try_send(json))?;
    Ok(result.recv().await)
}

#[tauri::command]
fn navigate(window: WebviewWindow, url: tauri::Url) -> tauri::Result<()> {
    window.navigate(url)
}

#[tauri::command]
fn address(window: WebviewWindow) -> tauri::Result<(String, bool)> {
    Ok((window.url()?.into(), window.can_go_back()?))
}

#[tauri::command]
fn go_back(window: WebviewWindow) -> tauri::Result<()> {
    window.go_back()
}

#[tauri::command]
async fn add_menu(app: AppHandle) -> tauri::Result<()> {
    let file =
        SubmenuBuilder::new(&app, "&File").text("save", "&Save && close").check("wrap", "Wrap");
    app.set_menu(MenuBuilder::new(&app).item(&file.separator().copy().build()?).build()?).map(drop)
}

/// Answers with the request, or for a path in `pages/` with a page.
fn echo(request: &http::Request<Vec<u8>>) -> http::Result<http::Response<Vec<u8>>> {
    let response = http::Response::builder();
    if request.uri().path().starts_with("/pages/") {
        let page = r#"<meta http-equiv="Content-Security-Policy" content="connect-src 'none'"><h1>Echoed</h1>"#;
        return response.header(header::CONTENT_TYPE, "text/html").body(page.into());
    }
    let head = format!("{} {} ", request.method(), request.uri());
    response.status(201).header("x-echo", "yes").body([head.as_bytes(), request.body()].concat())
}

fn watch_pages<R: tauri::Runtime>() -> tauri::plugin::TauriPlugin<R> {
    let script = std::env::var("TEST_SCRIPT").unwrap_or_default();
    tauri::plugin::Builder::new("watch-pages")
        .initialization_script(format!("window.order = ['initialization']; {script}"))
        .on_navigation(|_, url| {
            note(format!("navigation {url}"));
            !url.path().contains("forbidden")
        })
        .on_page_load(|page, load| {
            note(format!("{:?} {} {}", load.event(), page.label(), load.url()))
        })
        .build()
}

fn hear(_: &AppHandle, event: RunEvent) {
    match event {
        RunEvent::ExitRequested { code, api, .. } => {
            note(format!("exit requested {code:?}"));
            if code == Some(REFUSED_STATUS) {
                api.prevent_exit();
            }
        }
        RunEvent::WindowEvent { label, event: WindowEvent::Destroyed, .. } => {
            note(format!("destroyed {label}"))
        }
        RunEvent::MenuEvent(event) => note(format!("menu {}", event.id().0)),
        RunEvent::Exit => note("exit"),
        _ => {}
    }
}

#[allow(clippy::disallowed_methods, reason = "Tauri's macro exits if it cannot make the context")]
fn main() -> tauri::Result<ExitCode> {
    let mut context = tauri::generate_context!();
    if let Some((updater, server)) =
        context.config_mut().plugins.0.get_mut("updater").zip(std::env::var("TEST_SERVER").ok())
    {
        updater["endpoints"] = [format!("{server}/update")].into();
    }
    let app = tauri::Builder::default()
        .runtime(tauri_runtime_rvst::Rvst)
        .plugin(tauri_plugin_single_instance::init(|app, args, _| {
            _ = app.emit("launched", &args[1..])
        }))
        .plugin(tauri_runtime_rvst::menus())
        .plugin(tauri_plugin_clipboard_manager::init())
        .plugin(tauri_plugin_deep_link::init())
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_fs::init())
        .plugin(tauri_plugin_http::init())
        .plugin(tauri_plugin_opener::init())
        .plugin(tauri_plugin_os::init())
        .plugin(tauri_plugin_process::init())
        .plugin(tauri_plugin_shell::init())
        .plugin(tauri_plugin_store::Builder::new().build())
        .plugin(tauri_plugin_updater::Builder::new().build())
        .plugin(tauri_plugin_window_state::Builder::new().with_denylist(&["other"]).build())
        .plugin(watch_pages())
        .manage(AtomicU32::new(0))
        .register_uri_scheme_protocol("echo", |_, request| echo(&request).unwrap_or_default())
        .invoke_handler(tauri::generate_handler![
            add,
            add_and_panic,
            fail,
            tell,
            reverse,
            stream,
            evaluate,
            navigate,
            address,
            go_back,
            add_menu
        ])
        .setup(|app| {
            let handle = app.handle().clone();
            app.listen("ping", move |event| _ = handle.emit("pong", event.payload()));
            let main = app.get_webview_window("main").ok_or("there is no main window")?;
            note(format!("setup with {} monitor", main.available_monitors()?.len()));
            Ok(())
        })
        .build(context)?;
    let status = app.run_return(hear);
    note(format!("returned {status}"));
    Ok(ExitCode::from(status as u8))
}
