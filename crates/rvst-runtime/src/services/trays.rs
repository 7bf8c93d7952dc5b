//! `__rvst.tray`. A page that has an icon there outlives the closing of its window.

use std::collections::BTreeMap;
use std::sync::{Arc, MutexGuard};

use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::services::trays::{TrayOptions, Trays};
use rvst_protocol::{Error, Message, Result};
use rvst_services::system_error::failure;
use rvst_traits::{OnDone, ShellError, Tray, TrayEvent, WindowId};

use super::PageRealm;
use super::menus::Menu;
use crate::realm::{RealmHandle, RealmId};
use crate::{App, lock};

/// Trays draw far smaller, and the pixels cross the bus at each change.
const MAX_SIDE: u32 = 128;

pub(super) struct Icon {
    menu: Menu,
    window: WindowId,
    options: TrayOptions,
    /// Whether the user can see it, and so bring the window back by it.
    is_shown: bool,
}

/// Makes a number that a realm gave into one that is the app's alone.
pub(super) fn key_of(realm: RealmId, id: u32) -> u64 {
    u64::from(realm) << 32 | u64::from(id)
}

pub(super) fn settle(realm: &RealmHandle, job: u32, outcome: std::result::Result<(), ShellError>) {
    let translate = |cause: ShellError| match cause {
        ShellError::Taken(_) => failure(FileErrorCode::EBUSY, &cause.to_string()),
        _ => failure(FileErrorCode::ENOTSUP, &cause.to_string()),
    };
    realm.mailbox.post(Message::Settled(job, outcome.map(|()| None).map_err(translate)));
}

impl App {
    fn trays(&self) -> MutexGuard<'_, BTreeMap<u64, Icon>> {
        lock(&self.services.trays)
    }

    pub(super) fn has_tray(&self, page: RealmId) -> bool {
        self.trays().values().any(|icon| icon.menu.owner.id == page && icon.is_shown)
    }

    fn set_tray(&self, key: u64, tray: Option<Tray>, done: OnDone) {
        match self.desktop() {
            Some(desktop) => desktop.set_tray(key, tray, done),
            None => done(Ok(())),
        }
    }

    pub(super) fn remove_trays(&self, page: RealmId) {
        let removed: Vec<_> =
            self.trays().extract_if(.., |_, it| it.menu.owner.id == page).collect();
        removed.into_iter().for_each(|(key, _)| self.set_tray(key, None, Box::new(drop)));
    }

    fn on_tray_event(self: &Arc<Self>, key: u64, event: TrayEvent) {
        let mut trays = self.trays();
        let Some(icon) = trays.get_mut(&key) else { return };
        if let TrayEvent::Shown(is_shown) = event {
            icon.is_shown = is_shown;
        }
        let (menu, window, hears_clicks) =
            (icon.menu.clone(), icon.window, icon.options.hears_clicks);
        drop(trays);
        let Some(window) = self.window(window) else { return };
        match event {
            TrayEvent::Chosen(item) => menu.choose(item, None),
            TrayEvent::Click if hears_clicks => {
                menu.owner.mailbox.post_in_turn(Message::TrayClicked(key as u32))
            }
            TrayEvent::Click if menu.items.is_empty() => window.raise(self),
            // Otherwise the user would have no way back to it.
            TrayEvent::Shown(false) if window.is_in_tray() => window.raise(self),
            _ => {}
        }
    }

    fn tray_picture(&self, given: &[u8]) -> Result<image::RgbaImage> {
        let wrong = |why| {
            failure(FileErrorCode::EINVAL, &format!("cannot use the tray's icon: {why}; use a PNG"))
        };
        let file = match (given, &self.bundle.manifest.icon) {
            ([], Some(path)) => self.bundle.files.read(path).map_err(Error::failed)?,
            ([], None) => return Ok(plain_picture()),
            _ => given.into(),
        };
        let picture = image::load_from_memory(&file).map_err(wrong)?;
        let is_large = picture.width().max(picture.height()) > MAX_SIDE;
        Ok(if is_large { picture.thumbnail(MAX_SIDE, MAX_SIDE) } else { picture }.into_rgba8())
    }
}

/// A ring that shows on a light panel and on a dark one, for an app that has no icon.
fn plain_picture() -> image::RgbaImage {
    image::RgbaImage::from_fn(64, 64, |x, y| {
        let off_line = ((x as f32 - 31.5).hypot(y as f32 - 31.5) - 21.0).abs();
        [128, 136, 148, ((7.0 - off_line).clamp(0.0, 1.0) * 255.0) as u8].into()
    })
}

impl Trays for PageRealm<'_> {
    fn show(&mut self, job: u32, tray: u32, options: TrayOptions, picture: &[u8]) -> Result<()> {
        self.check_desktop("tray")?;
        let (app, realm) = (self.seed.app.clone(), self.seed.handle.clone());
        let (key, picture) = (key_of(realm.id, tray), app.tray_picture(picture)?);
        let (menu, window) = (self.own_menu(options.menu.clone()), self.page.window.id);
        let was_shown = app.trays().get(&key).map(|icon| icon.is_shown);
        let is_shown = was_shown.unwrap_or(false);
        app.trays().insert(key, Icon { menu, window, options: options.clone(), is_shown });
        let weak = Arc::downgrade(&app);
        let tray = Tray {
            app_id: app.bundle.id(),
            title: app.bundle.name(),
            size: picture.dimensions(),
            pixels: picture.into_raw(),
            options,
            listener: Arc::new(move |event| {
                weak.upgrade().iter().for_each(|it| it.on_tray_event(key, event))
            }),
        };
        let done = move |outcome: std::result::Result<(), _>| {
            match outcome {
                Ok(()) if was_shown.is_none() => app.on_tray_event(key, TrayEvent::Shown(true)),
                Ok(()) => {}
                Err(_) => {
                    app.on_tray_event(key, TrayEvent::Shown(false));
                    app.trays().remove(&key);
                }
            }
            settle(&realm, job, outcome);
        };
        self.seed.app.set_tray(key, Some(tray), Box::new(done));
        Ok(())
    }

    fn remove(&mut self, job: u32, tray: u32) -> Result<()> {
        let (app, realm) = (&self.seed.app, self.seed.handle.clone());
        let key = key_of(realm.id, tray);
        app.trays().remove(&key);
        // Its window was closed, and only the icon kept the page.
        if self.page.window.is_in_tray() && !app.has_tray(realm.id) {
            realm.mailbox.post(Message::QuitRequested);
        }
        app.set_tray(key, None, Box::new(move |outcome| settle(&realm, job, outcome)));
        Ok(())
    }

    fn shown(&mut self) -> Result<Vec<TrayOptions>> {
        Ok(self.seed.app.trays().values().map(|icon| icon.options.clone()).collect())
    }

    fn activate(&mut self, place: usize, item: Option<u32>) -> Result<()> {
        let key = self.seed.app.trays().keys().nth(place).copied();
        let event = item.map_or(TrayEvent::Click, TrayEvent::Chosen);
        key.inspect(|&key| self.seed.app.on_tray_event(key, event));
        Ok(())
    }
}
