//! `window.open`, and what one window can do to another.

use std::sync::Arc;

use rvst_core::Viewport;
use rvst_engine::services::{Answer, json};
use rvst_traits::{Command, WindowId, WindowOptions};
use serde::Deserialize;

use crate::App;
use crate::app::Opening;
use crate::page::Page;
use crate::window::{Stage, Window};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Answers with the window, or null. The call's bytes are the session that its page starts with.
    Open {
        url: String,
        name: String,
        has_opener: bool,
        options: Features,
    },
    /// The open window with this name.
    Find {
        name: String,
    },
    Focus {
        window: WindowId,
    },
    Close {
        window: WindowId,
    },
    IsClosed {
        window: WindowId,
    },
}

/// What `window.open` was given as its third argument.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Features {
    title: Option<String>,
    width: Option<f32>,
    height: Option<f32>,
    left: Option<f32>,
    top: Option<f32>,
    min_width: Option<f32>,
    min_height: Option<f32>,
    resizable: Option<bool>,
    decorations: Option<bool>,
    transparent: Option<bool>,
    remember: Option<bool>,
}

impl Features {
    fn into_options(self, app: &App, name: &str) -> WindowOptions {
        let (first, usual) = (&app.bundle.manifest.window, WindowOptions::default());
        let most = Viewport::MAX_PIXELS as f32 / app.config.scale.unwrap_or(1.0);
        let side =
            |given: Option<f32>, usual| given.filter(|it| *it > 0.0).unwrap_or(usual).min(most);
        let corner = (self.left.unwrap_or_default(), self.top.unwrap_or_default());
        WindowOptions {
            title: self.title.or_else(|| first.title.clone()),
            width: side(self.width, first.width),
            height: side(self.height, first.height),
            position: self.left.or(self.top).map(|_| corner),
            min_width: side(self.min_width, usual.min_width),
            min_height: side(self.min_height, usual.min_height),
            resizable: self.resizable.unwrap_or(usual.resizable),
            decorations: self.decorations.unwrap_or(usual.decorations),
            transparent: self.transparent.unwrap_or(usual.transparent),
            remember: self.remember == Some(true) && !name.is_empty(),
            ..usual
        }
    }
}

pub(super) fn serve(app: &Arc<App>, page: &mut Page, request: Request, bytes: &[u8]) -> Answer {
    match request {
        Request::Open { url, name, has_opener, options } => {
            let entry = app.bundle.page_at(&url).ok_or("the app has no such page")?;
            let refusal = match page.window.terminal {
                Some(_) => Some("a terminal has room for one".to_owned()),
                None => app.check_room_for_realm().err().map(|error| error.to_string()),
            };
            if let Some(cause) = &refusal {
                page.engine.warn(format!("cannot open a window for {url}: {cause}"));
            }
            if refusal.is_some() || app.is_ending() {
                return json(());
            }
            let (options, opener) = (options.into_options(app, &name), page.window.id);
            let opener = has_opener.then_some(opener);
            let window = app.add_window(Opening { options, name, opener, terminal: None });
            app.load_page(&window, url, entry, bytes.to_vec());
            window.show(app);
            return json(window.id);
        }
        Request::Find { name } => {
            let is_it = |it: &&Arc<Window>| !it.is_closing() && it.name() == name;
            return json(
                app.windows().iter().find(is_it).filter(|_| !name.is_empty()).map(|it| it.id),
            );
        }
        Request::Focus { window } => {
            app.window(window).inspect(|window| window.send(app, Command::Focus));
        }
        Request::Close { window } => {
            if let Some(window) = app.window(window).filter(|it| it.owner().is_none()) {
                window.set_stage(Stage::Closing);
                let page = window.page();
                window.attempt_close(app, || {
                    page.iter().for_each(|it| it.mailbox.post_in_turn("quit", ()))
                });
            }
        }
        Request::IsClosed { window } => {
            return json(app.window(window).is_none_or(|window| window.is_closing()));
        }
    }
    json(())
}
