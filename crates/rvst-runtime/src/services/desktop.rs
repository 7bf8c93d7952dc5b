//! The window, notifications and the user's browser.

use std::sync::Arc;

use rvst_protocol::services::desktop::{Desktop, NativeCall};
use rvst_protocol::services::window::Window;
use rvst_protocol::{AnyJson, Error, Message, Result};
use rvst_services::documents;
use rvst_services::files::addresses::PREFIX;
use rvst_traits::{Command, Notice, NoticeEvent, WindowState};
use serde_json::Value;
use url::Url;

use super::PageRealm;
use crate::managed::PageEvent;
use crate::page::Page;
use crate::{App, Realm, RealmSeed, lock};

const MAX_RECORDED_CALLS: usize = 10_000;

impl Desktop for PageRealm<'_> {
    fn open_url(&mut self, url: String) -> Result<()> {
        self.check_unmanaged()?;
        open_url(self.seed, self.page, &url);
        Ok(())
    }

    fn record(&mut self, name: String, args: Vec<AnyJson>) -> Result<()> {
        record(&self.seed.app, self.page, name, args);
        Ok(())
    }

    fn native_calls(&mut self) -> Result<Vec<NativeCall>> {
        Ok(lock(&self.seed.app.services.native_calls).clone())
    }

    fn notify(&mut self, notice: Notice) -> Result<()> {
        self.check_unmanaged()?;
        notify(self.seed, self.page, notice);
        Ok(())
    }

    fn close_notification(&mut self, id: u32) -> Result<()> {
        self.page.notifier.as_ref().inspect(|notifier| notifier.close(id));
        Ok(())
    }
}

impl Window for PageRealm<'_> {
    fn change(&mut self, command: Command) -> Result<()> {
        let (app, window) = (&self.seed.app, &self.page.window);
        if let Some(frame) = &window.frame {
            let command = serde_json::to_value(command).map_err(Error::failed)?;
            frame.tell_owner(Message::FrameCommand(window.id, AnyJson(command)));
            return Ok(());
        }
        match &command {
            _ if self.seed.handle.site.is_none() => {}
            Command::SetTitle { title } => {
                self.page.window.tell_delegate(PageEvent::Title(title.clone()));
                return Ok(());
            }
            // The web's own features ask for these.
            Command::SetCursor { .. }
            | Command::SetIme { .. }
            | Command::SetFullscreen { .. }
            | Command::StartDragging
            | Command::Minimize
            | Command::Maximize => {}
            Command::SetSize { .. } if app.link.command()["cmd"] == "resize" => {}
            _ => self.check_unmanaged()?,
        }
        // The cursor and the input method follow the user, not the app.
        if !matches!(command, Command::SetCursor { .. } | Command::SetIme { .. }) {
            record_command(app, self.page, &command).map_err(Error::failed)?;
        }
        match command {
            _ if !self.page.window.shows(self.seed.handle.id) => {}
            Command::Focus => self.page.window.raise(app),
            command => self.page.window.send(app, command),
        }
        Ok(())
    }

    fn state(&mut self) -> Result<Option<WindowState>> {
        Ok(self.page.window.top().placed())
    }
}

fn notify(RealmSeed { app, handle, .. }: &RealmSeed, page: &mut Page, notice: Notice) {
    let mailbox = handle.mailbox.clone();
    let tell = move |id, event| mailbox.post(Message::Notification(id, event));
    let Some(desktop) = app.desktop() else { return tell(notice.id, NoticeEvent::Show) };
    let sender = || rvst_traits::NoticeSender { id: app.bundle.id(), name: app.bundle.name() };
    page.notifier.get_or_insert_with(|| desktop.notifier(sender(), Arc::new(tell))).show(notice);
}

/// Notes a command as the call that script made: its name, and its fields in their order.
fn record_command(app: &App, page: &mut Page, command: &Command) -> serde_json::Result<()> {
    // Through text, which keeps an `f32` as short as it was written.
    match serde_json::from_str(&serde_json::to_string(command)?)? {
        Value::Object(call) => call.into_iter().for_each(|(name, args)| {
            let args = args.as_object().into_iter().flat_map(|args| args.values().cloned());
            record(app, page, name, args.map(AnyJson).collect());
        }),
        name => record(app, page, serde_json::from_value(name)?, Vec::new()),
    }
    Ok(())
}

impl Realm {
    /// Notes a call for the harness, from a page or a worker.
    pub(super) fn record(&mut self, name: &str, args: impl IntoIterator<Item = Value>) {
        self.page.iter_mut().for_each(|page| page.engine.activity.effects += 1);
        keep(&self.app, name.to_owned(), args.into_iter().map(AnyJson).collect());
    }
}

pub(super) fn record(app: &App, page: &mut Page, name: String, args: Vec<AnyJson>) {
    page.engine.activity.effects += 1;
    keep(app, name, args);
}

pub(crate) fn keep(app: &App, name: String, args: Vec<AnyJson>) {
    let mut calls = lock(&app.services.native_calls);
    if calls.len() == MAX_RECORDED_CALLS {
        calls.drain(..MAX_RECORDED_CALLS / 2);
    }
    calls.push(NativeCall { name, args });
}

fn open_url(seed: &RealmSeed, page: &mut Page, address: &str) {
    let app = &seed.app;
    let is_safe = |url: &Url| {
        matches!(url.scheme(), "http" | "https" | "mailto") && !url.as_str().starts_with(PREFIX)
    };
    let Some(url) = Url::parse(address).ok().filter(is_safe) else {
        return page.engine.warn(format!("only http, https and mailto links open, not {address}"));
    };
    record(app, page, "openUrl".to_owned(), vec![AnyJson(url.as_str().into())]);
    if app.desktop().is_none() {
        return;
    }
    let mailbox = seed.handle.mailbox.clone();
    std::thread::spawn(move || {
        if let Err(cause) = documents::open(url.as_str().as_ref()) {
            mailbox.post(Message::Warning(format!("cannot open {url}: {cause}")));
        }
    });
}
