//! `window.open`, and what one window can do to another.

use std::sync::Arc;

use rvst_core::Viewport;
use rvst_protocol::services::windows::{WindowFeatures, Windows};
use rvst_protocol::{Error, Message, Result};
use rvst_traits::{WindowId, WindowOptions};

use super::PageRealm;
use crate::App;
use crate::app::Opening;
use crate::window::{Stage, Window};

impl Windows for PageRealm<'_> {
    fn open(
        &mut self,
        url: String,
        name: String,
        has_opener: bool,
        features: WindowFeatures,
        session: &[u8],
    ) -> Result<Option<WindowId>> {
        let (app, page) = (&self.seed.app, &mut *self.page);
        let blank = || (url == crate::bundle::BLANK).then(|| app.bundle.entry.clone());
        let entry = app.bundle.page_at(&url).or_else(blank);
        let entry = entry.ok_or_else(|| Error::failed("the app has no such page"))?;
        let refusal = match page.window.terminal {
            Some(_) => Some("a terminal has room for one".to_owned()),
            None => app.check_room_for_realm().err().map(|error| error.to_string()),
        };
        if let Some(cause) = &refusal {
            page.engine.warn(format!("cannot open a window for {url}: {cause}"));
        }
        if refusal.is_some() || app.is_ending() {
            return Ok(None);
        }
        let (options, opened_by) = (options(features, app, &name), Some(page.window.id));
        let window =
            app.add_window(Opening { options, name, opened_by, has_opener, ..Opening::default() });
        app.load_page(&window, url, entry, session.to_vec());
        window.show(app);
        Ok(Some(window.id))
    }

    fn find(&mut self, name: String) -> Result<Option<WindowId>> {
        let is_it = |it: &&Arc<Window>| !it.is_closing() && it.name() == name;
        Ok(self.seed.app.windows().iter().find(is_it).filter(|_| !name.is_empty()).map(|it| it.id))
    }

    fn focus(&mut self, window: WindowId) -> Result<()> {
        let app = &self.seed.app;
        app.window(window).inspect(|window| window.top().raise(app));
        Ok(())
    }

    fn close(&mut self, window: WindowId) -> Result<()> {
        let app = &self.seed.app;
        if let Some(window) = app.window(window).filter(|it| it.owner().is_none()) {
            window.set_stage(Stage::Closing);
            let page = window.page();
            window.attempt_close(app, || {
                page.iter().for_each(|it| it.mailbox.post_in_turn(Message::Quit(None)))
            });
        }
        Ok(())
    }

    fn is_closed(&mut self, window: WindowId) -> Result<bool> {
        Ok(self.seed.app.window(window).is_none_or(|window| window.is_closing()))
    }
}

fn options(features: WindowFeatures, app: &App, name: &str) -> WindowOptions {
    let (first, usual) = (&app.bundle.manifest.window, WindowOptions::default());
    let most = Viewport::MAX_PIXELS as f32 / app.config.scale.unwrap_or(1.0);
    let side = |given: Option<f32>, usual| given.filter(|it| *it > 0.0).unwrap_or(usual).min(most);
    let corner = (features.left.unwrap_or_default(), features.top.unwrap_or_default());
    WindowOptions {
        title: features.title.or_else(|| first.title.clone()),
        width: side(features.width, first.width),
        height: side(features.height, first.height),
        position: features.left.or(features.top).map(|_| corner),
        min_width: side(features.min_width, usual.min_width),
        min_height: side(features.min_height, usual.min_height),
        resizable: features.resizable.unwrap_or(usual.resizable),
        decorations: features.decorations.unwrap_or(usual.decorations),
        transparent: features.transparent.unwrap_or(usual.transparent),
        menu_bar: features.menu_bar.unwrap_or(usual.menu_bar),
        remember: features.remember == Some(true) && !name.is_empty(),
        ..usual
    }
}
