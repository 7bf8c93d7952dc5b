//! `__rvst.shortcuts`.

use std::sync::Arc;

use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::services::menus::Accelerator;
use rvst_protocol::services::shortcuts::Shortcuts;
use rvst_protocol::{Message, Result};
use rvst_services::system_error::failure;

use super::PageRealm;
use super::trays::{key_of, settle};
use crate::realm::{RealmHandle, RealmId};
use crate::{App, lock};

pub(super) struct Shortcut {
    owner: Arc<RealmHandle>,
    id: u32,
    keys: Accelerator,
}

impl App {
    /// Removes one of a page's shortcuts, or all of them.
    pub(super) fn remove_shortcuts(&self, page: RealmId, id: Option<u32>) {
        let is_it = |it: &mut Shortcut| it.owner.id == page && id.is_none_or(|id| id == it.id);
        for Shortcut { id, .. } in lock(&self.services.shortcuts).extract_if(.., is_it) {
            self.desktop().inspect(|it| it.set_shortcut(key_of(page, id), None, Box::new(drop)));
        }
    }
}

impl Shortcuts for PageRealm<'_> {
    fn register(&mut self, job: u32, keys: Accelerator) -> Result<()> {
        self.check_desktop("global shortcuts")?;
        let (app, owner) = (self.seed.app.clone(), self.seed.handle.clone());
        let mut shortcuts = lock(&self.seed.app.services.shortcuts);
        if shortcuts.iter().any(|shortcut| shortcut.keys == keys) {
            return Err(failure(
                FileErrorCode::EEXIST,
                &format!("the app uses {} already", keys.text),
            ));
        }
        shortcuts.push(Shortcut { owner: owner.clone(), id: job, keys: keys.clone() });
        drop(shortcuts);
        let (key, mailbox) = (key_of(owner.id, job), owner.mailbox.clone());
        let done = move |outcome: std::result::Result<(), _>| {
            if outcome.is_err() {
                lock(&app.services.shortcuts).retain(|it| key_of(it.owner.id, it.id) != key);
            }
            settle(&owner, job, outcome);
        };
        let listener = Arc::new(move || mailbox.post(Message::Shortcut(job)));
        match self.seed.app.desktop() {
            Some(desktop) => desktop.set_shortcut(key, Some((keys, listener)), Box::new(done)),
            None => done(Ok(())),
        }
        Ok(())
    }

    fn unregister(&mut self, shortcut: u32) -> Result<()> {
        self.seed.app.remove_shortcuts(self.seed.handle.id, Some(shortcut));
        Ok(())
    }

    fn press(&mut self, keys: Accelerator) -> Result<bool> {
        let shortcuts = lock(&self.seed.app.services.shortcuts);
        let found = shortcuts.iter().find(|shortcut| shortcut.keys == keys);
        Ok(found.inspect(|it| it.owner.mailbox.post_in_turn(Message::Shortcut(it.id))).is_some())
    }
}
