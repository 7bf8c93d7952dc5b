//! The window, the clipboard, notifications and the user's browser.

use std::sync::Arc;

use rvst_engine::services::{Answer, json, parse};
use rvst_traits::{Command, Notice, NoticeEvent};
use serde::Deserialize;
use serde_json::Value;
use url::Url;

use crate::page::Page;
use crate::{App, RealmSeed, lock};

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

pub(super) fn serve(seed: &RealmSeed, page: &mut Page, request: Request) -> Answer {
    let app = &seed.app;
    match request {
        Request::OpenUrl { url } => open_url(app, page, &url),
        Request::Record { name, args } => record(app, page, &name, args),
        Request::NativeCalls => return json(&*lock(&app.services.native_calls)),
        Request::WindowState => return json(page.window.placed()),
        Request::Notify(notice) => notify(seed, page, notice),
        Request::CloseNotification { id } => {
            page.notifier.as_ref().inspect(|notifier| notifier.close(id));
        }
    }
    json(())
}

fn notify(RealmSeed { app, handle, .. }: &RealmSeed, page: &mut Page, notice: Notice) {
    let mailbox = handle.mailbox.clone();
    let tell = move |id, event| mailbox.post("notification", (id, event));
    let Some(desktop) = app.desktop() else { return tell(notice.id, NoticeEvent::Show) };
    let name = || app.bundle.manifest.name.clone().unwrap_or_else(|| app.bundle.id());
    page.notifier.get_or_insert_with(|| desktop.notifier(name(), Arc::new(tell))).show(notice);
}

pub(super) fn serve_window(seed: &RealmSeed, page: &mut Page, request: &str) -> Answer {
    let (app, command) = (&seed.app, parse::<Command>(request)?);
    // The cursor and the input method follow the user, not the app.
    if !matches!(command, Command::SetCursor { .. } | Command::SetIme { .. }) {
        match parse(request)? {
            Value::Object(call) => call.into_iter().for_each(|(name, args)| {
                let args = args.as_object().into_iter().flat_map(|args| args.values().cloned());
                record(app, page, &name, args.collect());
            }),
            name => record(app, page, name.as_str().unwrap_or_default(), Vec::new()),
        }
    }
    if page.window.shows(seed.handle.id) {
        page.window.send(app, command);
    }
    json(())
}

pub(super) fn serve_clipboard(app: &App, request: ClipboardRequest) -> Answer {
    let private = || lock(&app.services.private_clipboard);
    match (request, app.desktop()) {
        (ClipboardRequest::ReadText, None) => json(&*private()),
        (ClipboardRequest::WriteText { text }, None) => json(private().clone_from(&text)),
        (ClipboardRequest::ReadText, Some(desktop)) => {
            json(desktop.read_clipboard().map_err(|error| error.to_string())?)
        }
        (ClipboardRequest::WriteText { text }, Some(desktop)) => {
            json(desktop.write_clipboard(text).map_err(|error| error.to_string())?)
        }
    }
}

fn record(app: &App, page: &mut Page, name: &str, args: Vec<Value>) {
    page.engine.activity.effects += 1;
    let mut calls = lock(&app.services.native_calls);
    if calls.len() == MAX_RECORDED_CALLS {
        calls.drain(..MAX_RECORDED_CALLS / 2);
    }
    calls.push(serde_json::json!({ "name": name, "args": args }));
}

fn open_url(app: &App, page: &mut Page, address: &str) {
    let is_safe = |url: &Url| matches!(url.scheme(), "http" | "https" | "mailto");
    let Some(url) = Url::parse(address).ok().filter(is_safe) else {
        return page.engine.warn(format!("only http, https and mailto links open, not {address}"));
    };
    record(app, page, "openUrl", vec![url.as_str().into()]);
    if app.desktop().is_none() {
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
        Err(error) => page.engine.warn(format!("cannot open {url} with {program}: {error}")),
    }
}
