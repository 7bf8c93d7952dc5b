//! What makes a window a frame: it lies in another's page, and the desktop never sees it.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use rvst_display_list::DisplayList;
use rvst_protocol::services::frames::{FrameRights, FrameSettings};
use rvst_protocol::{AnyJson, Message};

use super::Window;
use crate::lock;
use crate::realm::{Confinement, RealmHandle};

pub(crate) struct Frame {
    pub(crate) parent: Arc<Window>,
    /// The realm whose page holds the element.
    pub(crate) owner: Arc<RealmHandle>,
    pub(crate) rights: FrameRights,
    pub(crate) picture: Mutex<Option<Arc<DisplayList>>>,
    /// Reaches the owner, while that waits for an answer.
    pub(crate) asker: Mutex<Option<Sender<AnyJson>>>,
}

impl Frame {
    pub(crate) fn confinement(&self) -> Confinement {
        let own = match &self.rights.sandbox {
            None if self.rights.runs_script => Confinement::None,
            Some(allowed) if allowed.iter().all(|it| it != "allow-same-origin") => {
                Confinement::Opaque
            }
            _ => Confinement::Web,
        };
        own.max(self.owner.confinement)
    }

    pub(crate) fn settings(&self) -> FrameSettings {
        let (parent, top) = (self.parent.id, self.parent.top().id);
        FrameSettings { parent, parent_realm: self.owner.id, top, rights: self.rights.clone() }
    }

    /// Whether its page and its owner may touch each other's objects.
    pub(crate) fn is_open(&self) -> bool {
        self.confinement() == Confinement::None
    }

    pub(crate) fn tell_owner(&self, message: Message) {
        self.owner.mailbox.post_in_turn(message);
    }

    /// Keeps a picture for the owner to take, and says whether it is a new one.
    pub(crate) fn offer(&self, picture: &Arc<DisplayList>) -> bool {
        let earlier = lock(&self.picture).replace(picture.clone());
        earlier.is_none_or(|earlier| !Arc::ptr_eq(&earlier, picture))
    }
}

impl Window {
    /// This window, and then those that it is a frame in.
    pub(crate) fn ancestors(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(Some(self), |&it| it.frame.as_ref().map(|frame| &frame.parent))
    }

    /// The window that the desktop knows.
    pub(crate) fn top(self: &Arc<Self>) -> &Arc<Self> {
        self.ancestors().last().unwrap_or(self)
    }
}
