//! Starts, shows and ends a page's frames, and keeps each within its rights.

use std::sync::Arc;
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use rvst_core::{NodeId, Viewport};
use rvst_protocol::services::frames::{Call, FrameRights, Frames};
use rvst_protocol::{AnyJson, Error, Message, RealmId, Result, ServiceId};
use rvst_traits::{WindowId, WindowOptions};

use super::{BEHIND_THE_FRAMEWORK, PageRealm};
use crate::app::Opening;
use crate::realm::{Confinement, RealmHandle};
use crate::window::{Frame, Window};
use crate::{RealmSeed, lock};

const MAX_DEPTH: usize = 8;
/// How long a frame may take to start and to lay itself out, while its parent waits.
const PATIENCE: Duration = Duration::from_secs(20);

/// How often a page that waits for another looks whether that has ended.
const LIFE_CHECK: Duration = Duration::from_millis(50);

/// Refuses a service that a frame, or a worker of one, may not use.
pub(super) fn check_reach(seed: &RealmSeed, id: ServiceId) -> Result<()> {
    use ServiceId::{Delegate, Files, IndexedDb, Locks, Menus, Storage, Trays};
    let confinement = seed.handle.confinement;
    let refusal = match id {
        Menus | Trays if seed.role.frame().is_some() => "a frame has no menus of its own",
        _ if confinement == Confinement::None => return Ok(()),
        IndexedDb | Locks | Storage if confinement == Confinement::Opaque => {
            "a frame that is sandboxed without allow-same-origin has no storage"
        }
        _ if matches!(id, Delegate | Files) || BEHIND_THE_FRAMEWORK.contains(&id) => {
            "a sandboxed frame has no access to the system"
        }
        _ => return Ok(()),
    };
    Err(Error::failed(refusal))
}

impl Frames for PageRealm<'_> {
    fn open(
        &mut self,
        url: String,
        name: String,
        viewport: Viewport,
        rights: FrameRights,
    ) -> Result<WindowId> {
        let (app, parent) = (&self.seed.app, self.page.window.clone());
        app.check_room_for_realm().map_err(Error::failed)?;
        if parent.ancestors().count() > MAX_DEPTH {
            return Err(Error::failed(format!("frames nest {MAX_DEPTH} deep at most")));
        }
        let entry = if rights.runs_script {
            self.check_unmanaged()?;
            // As in Chromium, a page can hold itself once.
            let holds_it = |it: &&Arc<Window>| it.url().split('#').next() == url.split('#').next();
            if parent.ancestors().filter(holds_it).count() > 1 {
                return Err(Error::failed("the page would hold itself without end"));
            }
            app.bundle.page_at(&url).ok_or_else(|| Error::failed("the app has no such page"))?
        } else {
            app.bundle.entry.clone()
        };
        let (owner, picture, asker) = (self.seed.handle.clone(), None.into(), None.into());
        let frame = Some(Frame { parent, owner, rights, picture, asker });
        let options = WindowOptions { transparent: true, ..WindowOptions::default() };
        let window = app.add_window(Opening { options, name, frame, ..Opening::default() });
        window.set_viewport(viewport);
        app.load_page(&window, url, entry, Vec::new());
        Ok(window.id)
    }

    fn close(&mut self, frame: WindowId) -> Result<()> {
        if let Some(node) = self.page.shown_frames.remove(&frame) {
            self.page.engine.show_in_frame(node, None);
        }
        if let Some(window) = self.own_frame(frame)
            && let Some(page) = window.page()
        {
            window.set_stage(crate::window::Stage::Closing);
            page.mailbox.post(Message::Quit(None));
            self.seed.app.watch_unseen(page, frame);
        }
        Ok(())
    }

    fn show(&mut self, frame: WindowId, node: NodeId) -> Result<()> {
        let picture =
            self.own_frame(frame).and_then(|it| lock(&it.frame.as_ref()?.picture).clone());
        self.page.shown_frames.insert(frame, node);
        self.page.engine.show_in_frame(node, picture);
        Ok(())
    }

    fn tell(&mut self, frame: Option<WindowId>, note: AnyJson) -> Result<()> {
        let own = &self.page.window;
        if let Some(page) = frame.and_then(|id| self.own_frame(id)?.page()) {
            page.mailbox.post_in_turn(Message::FromParent(note));
        } else if let Some(link) = own.frame.as_ref().filter(|_| frame.is_none()) {
            link.tell_owner(Message::FromFrame(own.id, note));
        }
        Ok(())
    }

    fn ask(&mut self, frame: WindowId, note: AnyJson) -> Result<AnyJson> {
        let silent = || Error::failed("the frame does not answer");
        let window = self.own_frame(frame).ok_or_else(silent)?;
        let link = window.frame.as_ref().filter(|it| !it.rights.runs_script).ok_or_else(silent)?;
        let page = window.page().ok_or_else(silent)?;
        let (sender, answered) = channel();
        *lock(&link.asker) = Some(sender);
        // The notes that wait for its turn come first.
        page.mailbox.release();
        page.mailbox.post(Message::FromParent(note));
        self.seed.handle.mailbox.excuse(|| answered.recv_timeout(PATIENCE)).map_err(|_| silent())
    }

    fn reach(&mut self, realm: RealmId, note: AnyJson) -> Result<bool> {
        let Some(other) = self.open_neighbour(realm) else { return Ok(false) };
        other.line.push(Call { from: self.seed.handle.id, note });
        other.mailbox.post_latest(Message::Reached);
        self.seed.app.note_call();
        Ok(true)
    }

    fn hear(&mut self, awaited: Option<RealmId>) -> Result<Option<Call>> {
        let (own, deadline) = (&self.seed.handle, Instant::now() + PATIENCE);
        let Some(awaited) = awaited else { return Ok(own.line.take(Duration::ZERO)) };
        Ok(own.mailbox.excuse(|| {
            loop {
                let call = own.line.take(LIFE_CHECK);
                let is_over = own.is_terminated() || Instant::now() > deadline;
                if call.is_some() || is_over || self.open_neighbour(awaited).is_none() {
                    return call;
                }
            }
        }))
    }

    fn answer(&mut self, answer: AnyJson) -> Result<()> {
        if let Some(asker) = self.page.window.frame.as_ref().and_then(|it| lock(&it.asker).take()) {
            _ = asker.send(answer);
        }
        Ok(())
    }
}

impl PageRealm<'_> {
    /// The realm of this page's parent or of one of its frames, if no sandbox lies between them.
    fn open_neighbour(&self, id: RealmId) -> Option<Arc<RealmHandle>> {
        let other = self.seed.app.realms().into_iter().find(|it| it.id == id)?;
        let is_parent =
            self.page.window.frame.as_ref().is_some_and(|it| it.is_open() && it.owner.id == id);
        let is_child =
            other.owner == Some(self.seed.handle.id) && other.confinement == Confinement::None;
        ((is_parent || is_child) && !other.is_terminated()).then_some(other)
    }

    fn own_frame(&self, id: WindowId) -> Option<Arc<Window>> {
        let is_own = |frame: &Frame| frame.owner.id == self.seed.handle.id;
        self.seed.app.window(id).filter(|window| window.frame.as_ref().is_some_and(is_own))
    }
}
