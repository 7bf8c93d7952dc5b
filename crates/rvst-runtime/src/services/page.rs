//! The life of a page in its window: loading, showing frames, and leaving.

use std::sync::Arc;

use rvst_core::Viewport;
use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;
use serde_json::json as object;

use crate::bundle::{Entry, url_of};
use crate::page::Page;
use crate::realm::{Content, RealmSeed, Role};
use crate::window::Stage;
use crate::{App, text_file};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Says what to load, and registers the app's fonts.
    Entry,
    /// Waits for the window, if there is one, and answers with the viewport.
    AwaitViewport,
    SetViewport(Viewport),
    /// The page's scripts have run, so it can take messages from other windows.
    Loaded,
    /// Brings the frame up to date and shows it. Answers how long until a picture in it moves on.
    Present {
        time: f64,
    },
    /// What the page before this one handed on.
    TakeSession,
    SetUrl {
        url: String,
    },
    SetName {
        name: String,
    },
    /// Whether an address names one of the app's pages.
    Exists {
        url: String,
    },
    /// Whether the app has no other window.
    IsAlone,
    RefuseClose,
    BeginUnload {
        is_closing: bool,
    },
    /// Gives the window up to a new page. The call's bytes are the session.
    Navigate {
        url: String,
    },
    Close {
        status: i32,
    },
}

pub(super) fn serve(
    seed: &mut RealmSeed,
    page: &mut Page,
    request: Request,
    bytes: &[u8],
) -> Answer {
    let RealmSeed { app, handle, role: Role::Page { window, content }, .. } = seed else {
        return Err(super::NO_PAGE.to_owned());
    };
    match request {
        Request::Entry => return entry(app, page, content),
        Request::Present { time } => {
            page.engine.set_picture_time(time);
            page.present(app);
            return json(page.engine.next_picture_change());
        }
        Request::AwaitViewport => {
            page.engine.viewport = window.await_viewport(app);
            return json(page.engine.viewport);
        }
        Request::TakeSession => {
            let Content::App { session, .. } = content else { return Ok(Reply::Bytes(Vec::new())) };
            return Ok(Reply::Bytes(std::mem::take(session)));
        }
        Request::Exists { url } => return json(app.bundle.page_at(&url).is_some()),
        Request::IsAlone => return json(app.windows().len() <= 1),
        // A page that has left, and only finishes its work, has no say over the window.
        _ if !window.shows(handle.id) => {}
        Request::SetViewport(viewport) => {
            page.engine.viewport = viewport;
            // Otherwise it came from the window, which may know a newer one by now.
            if app.shell.is_none() || !window.has_opened() {
                window.set_viewport(viewport);
            }
        }
        Request::Loaded => {
            app.services.ports().start(window.inbox, handle);
            window.set_stage(Stage::Loaded);
        }
        Request::SetUrl { url } => window.set_url(url),
        Request::SetName { name } => window.set_name(name),
        Request::RefuseClose => window.refuse_close(),
        Request::BeginUnload { is_closing } => {
            window.set_stage(if is_closing { Stage::Closing } else { Stage::Loading });
            // Its last work runs in real time.
            app.workers_of(handle.id)
                .chain([handle.clone()])
                .for_each(|it| it.mailbox.stop_holding());
        }
        Request::Navigate { url } if !app.is_ending() && !window.is_closing() => {
            // Script may have pushed an address that only its own router knows.
            let entry = app.bundle.page_at(&url).unwrap_or_else(|| match content {
                Content::App { entry, .. } => entry.clone(),
                Content::Dialog(_) => app.bundle.entry.clone(),
            });
            window.keep_surface(page.terminal.take());
            app.load_page(window, url, entry, bytes.to_vec());
            app.end_turn(handle, None);
            app.watch_unseen(handle.clone(), window.id);
        }
        Request::Navigate { .. } | Request::Close { .. } => {
            page.release_terminal();
            app.close_window(
                window.id,
                if let Request::Close { status } = request { status } else { 0 },
            );
            app.end_turn(handle, None);
            app.watch_unseen(handle.clone(), window.id);
        }
    }
    json(())
}

fn entry(app: &Arc<App>, page: &mut Page, content: &Content) -> Answer {
    let entry = match content {
        Content::Dialog(dialog) => return json(object!({ "dialog": dialog })),
        Content::App { entry, .. } => entry,
    };
    let files = &app.bundle.files;
    for path in app.bundle.fonts() {
        match files.read(&path) {
            Ok(bytes) => page.engine.add_font_file(&files.describe(&path), bytes.into_owned()),
            Err(cause) => page.engine.warn(cause),
        }
    }
    match entry {
        Entry::Bundle { script, sheet } => {
            json(object!({ "script": url_of(script), "sheet": sheet.as_deref().map(url_of) }))
        }
        Entry::Page(path) => {
            let markup = text_file::decode_html(&files.read(path)?);
            let markup =
                markup.map_err(|cause| format!("cannot read {}: {cause}", files.describe(path)))?;
            json(object!({ "markup": markup }))
        }
    }
}
