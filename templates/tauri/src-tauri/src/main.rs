// Windows would otherwise open a console beside a release build.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

use std::sync::atomic::{AtomicU32, Ordering};

use tauri::{AppHandle, Emitter, State};

#[derive(Default)]
struct Greetings(AtomicU32);

#[tauri::command]
fn greet(app: AppHandle, greetings: State<Greetings>, name: &str) -> Result<String, String> {
    if name.trim().is_empty() {
        return Err("Type a name first.".to_owned());
    }
    let count = greetings.0.fetch_add(1, Ordering::Relaxed) + 1;
    app.emit("greeted", count).map_err(|error| error.to_string())?;
    Ok(format!("Hello, {}!", name.trim()))
}

fn main() -> tauri::Result<()> {
    tauri::Builder::default()
        .runtime(tauri_runtime_rvst::Rvst)
        .plugin(tauri_plugin_os::init())
        .manage(Greetings::default())
        .invoke_handler(tauri::generate_handler![greet])
        .run(tauri::generate_context!())
}
