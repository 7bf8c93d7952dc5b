//! The window, the clipboard, notifications and the user's browser.

use rvst_engine::services::{Answer, json, parse};
use rvst_window::{Command, Notice, NoticeEvent, Notifier, WindowHandle};
use serde::Deserialize;
use serde_json::Value;
use url::Url;

use crate::{Runtime, ScriptEngine};

const MAX_RECORDED_CALLS: usize = 10_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    OpenUrl {
        url: String,
    },
    /// Notes a call that the bridge serves itself.
    Record {
        name: String,
        args: Vec<Value>,
    },
    NativeCalls,
    /// Null when there is no window.
    WindowState,
    /// Answered by `notification` messages.
    Notify(Notice),
    CloseNotification {
        id: u32,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum ClipboardRequest {
    ReadText,
    WriteText { text: String },
}

pub(super) fn serve(runtime: &mut Runtime, request: Request) -> Answer {
    match request {
        Request::OpenUrl { url } => open_url(runtime, &url),
        Request::Record { name, args } => record(runtime, &name, args),
        Request::NativeCalls => return json(&runtime.services.native_calls),
        Request::WindowState => return json(runtime.launch.window.as_ref().map(|it| it.state())),
        Request::Notify(notice) => notify(runtime, notice),
        Request::CloseNotification { id } => {
            runtime.services.notifier.as_ref().inspect(|notifier| notifier.close(id));
        }
    }
    json(())
}

/// The window, if the app may reach the desktop around it.
pub(super) fn reachable_window(runtime: &Runtime) -> Option<&WindowHandle> {
    let is_trusted = runtime.launch.config.engine != ScriptEngine::Sandbox;
    runtime.launch.window.as_ref().filter(|_| is_trusted).map(|window| &window.handle)
}

fn notify(runtime: &mut Runtime, notice: Notice) {
    let mailbox = runtime.launch.mailbox.clone();
    let tell = move |id, event| mailbox.post("notification", (id, event));
    if reachable_window(runtime).is_none() {
        return tell(notice.id, NoticeEvent::Show);
    }
    let app = &runtime.launch.app;
    let name = || app.manifest.name.clone().unwrap_or_else(|| app.id());
    runtime.services.notifier.get_or_insert_with(|| Notifier::new(name(), tell)).show(notice);
}

pub(super) fn serve_window(runtime: &mut Runtime, request: &str) -> Answer {
    let command: Command = parse(request)?;
    // The cursor and the input method follow the user, not the app.
    if !matches!(command, Command::SetCursor { .. } | Command::SetIme { .. }) {
        match parse(request)? {
            Value::Object(call) => call.into_iter().for_each(|(name, args)| {
                record(
                    runtime,
                    &name,
                    args.as_object().into_iter().flat_map(|args| args.values().cloned()).collect(),
                );
            }),
            name => record(runtime, name.as_str().unwrap_or_default(), Vec::new()),
        }
    }
    if let Some(window) = &runtime.launch.window {
        window.handle.send(command);
    }
    json(())
}

pub(super) fn serve_clipboard(runtime: &mut Runtime, request: ClipboardRequest) -> Answer {
    match request {
        ClipboardRequest::ReadText => json(runtime.services.clipboard.read_text()?),
        ClipboardRequest::WriteText { text } => json(runtime.services.clipboard.write_text(text)?),
    }
}

fn record(runtime: &mut Runtime, name: &str, args: Vec<Value>) {
    runtime.engine.activity.effects += 1;
    let calls = &mut runtime.services.native_calls;
    if calls.len() == MAX_RECORDED_CALLS {
        calls.drain(..MAX_RECORDED_CALLS / 2);
    }
    calls.push(serde_json::json!({ "name": name, "args": args }));
}

fn open_url(runtime: &mut Runtime, address: &str) {
    let is_safe = |url: &Url| matches!(url.scheme(), "http" | "https" | "mailto");
    let Some(url) = Url::parse(address).ok().filter(is_safe) else {
        return runtime
            .engine
            .warn(format!("only http, https and mailto links open, not {address}"));
    };
    record(runtime, "openUrl", vec![url.as_str().into()]);
    if reachable_window(runtime).is_none() {
        return;
    }
    // No shell sees the address, and its scheme keeps it from being read as a flag.
    let (program, args): (_, &[&str]) = match std::env::consts::OS {
        "macos" => ("open", &[]),
        "windows" => ("rundll32.exe", &["url.dll,FileProtocolHandler"]),
        _ => ("xdg-open", &[]),
    };
    let null = std::process::Stdio::null;
    match std::process::Command::new(program)
        .args(args)
        .arg(url.as_str())
        .stdin(null())
        .stdout(null())
        .spawn()
    {
        Ok(mut child) => drop(std::thread::spawn(move || child.wait())),
        Err(error) => runtime.engine.warn(format!("cannot open {url} with {program}: {error}")),
    }
}
