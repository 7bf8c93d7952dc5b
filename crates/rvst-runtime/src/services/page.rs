//! The life of a page in its window: loading, showing frames, and leaving.

use std::sync::Arc;

use rvst_core::Viewport;
use rvst_protocol::services::page::{self as protocol, PageEntry};
use rvst_protocol::{Bytes, Error, Result};
use rvst_services::text_file;

use super::{PageRealm, no_page};
use crate::App;
use crate::bundle::{BLANK, Entry, url_of};
use crate::managed::PageEvent;
use crate::page::Page;
use crate::realm::{Content, RealmSeed, Role};
use crate::window::{Stage, Window};

impl protocol::Page for PageRealm<'_> {
    fn entry(&mut self) -> Result<PageEntry> {
        if let Some(site) = &self.seed.handle.site {
            self.page.window.tell_delegate(PageEvent::LoadStarted(self.seed.url.clone()));
            return Ok(PageEntry::Markup { markup: site.read_page().map_err(Error::failed)? });
        }
        if self.seed.url == BLANK && !self.seed.role.is_dialog() {
            return Ok(PageEntry::Markup { markup: String::new() });
        }
        entry(&self.seed.app, self.page, content(self.seed)?)
    }

    fn await_viewport(&mut self) -> Result<Viewport> {
        self.page.engine.viewport = self.page.window.await_viewport(&self.seed.app);
        Ok(self.page.engine.viewport)
    }

    fn set_viewport(&mut self, viewport: Viewport) -> Result<()> {
        if let Some(window) = self.own_window() {
            self.page.engine.viewport = viewport;
            // Otherwise it came from the window, which may know a newer one by now.
            if self.seed.app.shell.is_none() || !window.has_opened() {
                window.set_viewport(viewport);
                window.offer_to_delegate(&rvst_traits::WindowEvent::Viewport(viewport));
            }
        }
        Ok(())
    }

    fn loaded(&mut self) -> Result<()> {
        if let Some(window) = self.own_window() {
            window.set_stage(Stage::Loaded);
            window.tell_delegate(PageEvent::LoadFinished(self.seed.url.clone()));
            self.seed.app.announce_opened();
            crate::bundle::payload::release_pages();
        }
        Ok(())
    }

    fn present(&mut self, time: f64) -> Result<Option<f64>> {
        self.page.engine.set_picture_time(time);
        self.page.present(&self.seed.app);
        Ok(self.page.engine.next_picture_change())
    }

    fn take_session(&mut self) -> Result<Bytes> {
        Ok(match &mut self.seed.role {
            Role::Page { content: Content::App { session, .. }, .. } => {
                Bytes(std::mem::take(session))
            }
            _ => Bytes::default(),
        })
    }

    fn set_url(&mut self, url: String) -> Result<()> {
        self.own_window().inspect(|window| window.set_url(url));
        Ok(())
    }

    fn set_name(&mut self, name: String) -> Result<()> {
        self.own_window().inspect(|window| window.set_name(name));
        Ok(())
    }

    fn exists(&mut self, url: String) -> Result<bool> {
        Ok(self.seed.app.bundle.page_at(&url).is_some())
    }

    fn is_alone(&mut self) -> Result<bool> {
        Ok(self.seed.app.windows().len() <= 1)
    }

    fn hide_in_tray(&mut self) -> Result<bool> {
        let app = &self.seed.app;
        let window = self.own_window().filter(|_| app.has_tray(self.seed.handle.id));
        Ok(window.inspect(|window| window.hide_in_tray(app)).is_some())
    }

    fn refuse_close(&mut self) -> Result<()> {
        self.own_window().inspect(|window| window.refuse_close());
        Ok(())
    }

    fn begin_unload(&mut self, is_closing: bool) -> Result<()> {
        if let Some(window) = self.own_window() {
            window.set_stage(if is_closing { Stage::Closing } else { Stage::Loading });
            // Its last work runs in real time.
            let RealmSeed { app, handle, .. } = &*self.seed;
            app.workers_of(handle.id)
                .chain([handle.clone()])
                .for_each(|it| it.mailbox.stop_holding());
        }
        Ok(())
    }

    fn navigate(&mut self, url: String, session: &[u8]) -> Result<()> {
        let Some(window) = self.own_window() else { return Ok(()) };
        let app = &self.seed.app;
        if app.is_ending() || window.is_closing() {
            return self.close(0);
        }
        // Script may have pushed an address that only its own router knows.
        let content = content(self.seed)?;
        let entry = app.bundle.page_at(&url).unwrap_or_else(|| match content {
            Content::App { entry, .. } => entry.clone(),
            Content::Dialog(_) => app.bundle.entry.clone(),
        });
        window.keep_surface(self.page.terminal.take());
        app.release_desktop(self.seed.handle.id);
        app.change_menu(window.id, rvst_traits::MenuRequest::Tooltip(None));
        // The next page may have no tray icon to be found by.
        if window.is_in_tray() && !app.is_managed {
            window.raise(app);
        }
        app.load_page(&window, url, entry, session.to_vec());
        self.leave(&window);
        Ok(())
    }

    fn close(&mut self, status: i32) -> Result<()> {
        if let Some(window) = self.own_window() {
            self.page.release_terminal();
            self.seed.app.close_window(window.id, status);
            self.seed.app.release_desktop(self.seed.handle.id);
            self.leave(&window);
        }
        Ok(())
    }
}

impl PageRealm<'_> {
    /// A page that has left, and only finishes its work, has no say over the window.
    fn own_window(&self) -> Option<Arc<Window>> {
        self.page.window.shows(self.seed.handle.id).then(|| self.page.window.clone())
    }

    fn leave(&self, window: &Window) {
        let RealmSeed { app, handle, .. } = &*self.seed;
        app.end_turn(handle, None);
        app.watch_unseen(handle.clone(), window.id);
    }
}

fn content(seed: &RealmSeed) -> Result<&Content> {
    match &seed.role {
        Role::Page { content, .. } => Ok(content),
        Role::Worker { .. } => Err(no_page()),
    }
}

fn entry(app: &App, page: &mut Page, content: &Content) -> Result<PageEntry> {
    let entry = match content {
        Content::Dialog(dialog) => return Ok(PageEntry::Dialog { dialog: dialog.clone() }),
        Content::App { entry, .. } => entry,
    };
    let files = &app.bundle.files;
    crate::page::add_app_fonts(app, &mut page.engine);
    match entry {
        Entry::Bundle { script, sheet } => {
            Ok(PageEntry::Bundle { script: url_of(script), sheet: sheet.as_deref().map(url_of) })
        }
        Entry::Page(path) => {
            let markup = text_file::decode_html(&files.read(path).map_err(Error::failed)?);
            let markup = markup.map_err(|cause| Error::failed(files.error(path, cause)))?;
            Ok(PageEntry::Markup { markup })
        }
    }
}
