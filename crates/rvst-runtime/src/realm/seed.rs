//! A realm that is on its way to its thread.

use std::sync::Arc;

use rvst_core::Resources;
use rvst_protocol::services::ports::PortId;
use rvst_traits::Dialog;

use super::load_log::LoadLog;
use super::{Confinement, RealmHandle, RealmId};
use crate::bundle::Entry;
use crate::managed::PageEvent;
use crate::window::{Frame, Stage, Window};
use crate::{App, ScriptEngine};

/// What a page shows.
pub(crate) enum Content {
    /// One of the app's own, with what the page before it in the window handed on.
    App {
        entry: Entry,
        session: Vec<u8>,
    },
    Dialog(Dialog),
}

pub(crate) struct WorkerScript {
    pub(crate) is_module: bool,
    pub(crate) name: String,
    /// Its end of the channel to its owner.
    pub(crate) port: PortId,
    /// A blob's text, taken at once since its address is often revoked before the worker has begun.
    pub(crate) source: Option<String>,
}

pub(crate) enum Role {
    Page { window: Arc<Window>, content: Content },
    Worker { owner: RealmId, script: WorkerScript },
}

impl Role {
    pub(crate) fn is_dialog(&self) -> bool {
        matches!(self, Self::Page { content: Content::Dialog(_), .. })
    }

    pub(crate) fn frame(&self) -> Option<&Frame> {
        match self {
            Self::Page { window, .. } => window.frame.as_ref(),
            Self::Worker { .. } => None,
        }
    }

    pub(crate) fn owner(&self) -> Option<RealmId> {
        match self {
            Self::Page { .. } => self.frame().map(|frame| frame.owner.id),
            Self::Worker { owner, .. } => Some(*owner),
        }
    }
}

/// All that a [`Realm`](super::Realm) is made from. The realm is over when this is dropped.
pub struct RealmSeed {
    pub(crate) app: Arc<App>,
    pub(crate) handle: Arc<RealmHandle>,
    pub(crate) role: Role,
    /// The address of the page, or of the worker's script.
    pub(crate) url: String,
    /// What the virtual clock said when the realm was made.
    pub(crate) time_origin: f64,
}

impl RealmSeed {
    /// The app that it belongs to.
    pub fn app(&self) -> &Arc<App> {
        &self.app
    }

    /// The realm as other threads know it.
    pub fn handle(&self) -> &Arc<RealmHandle> {
        &self.handle
    }

    /// What runs its script. A dialog must open while Node is stuck, and a confined frame must
    /// not reach Node's modules, so those run on QuickJS.
    pub fn engine(&self) -> ScriptEngine {
        match self.app.config.engine {
            _ if self.role.is_dialog() => ScriptEngine::QuickJs,
            ScriptEngine::Node if self.handle.confinement != Confinement::None => {
                ScriptEngine::QuickJs
            }
            engine => engine,
        }
    }

    /// What its addresses mean.
    pub(crate) fn resources(&self) -> Arc<dyn Resources> {
        match &self.handle.site {
            Some(site) => site.clone(),
            None => self.app.resources.clone(),
        }
    }

    /// The same for its engine, whose loads a debugger hears of.
    pub(crate) fn engine_resources(&self) -> Arc<dyn Resources> {
        self.load_log().map_or_else(|| self.resources(), |log| Arc::new(log))
    }

    pub(super) fn load_log(&self) -> Option<LoadLog> {
        let (resources, page) = (self.app.resources.clone(), self.handle.clone());
        self.is_debuggable().then_some(LoadLog { resources, page })
    }

    pub(super) fn is_debuggable(&self) -> bool {
        self.app.services.is_debuggable() && !self.role.is_dialog() && self.role.owner().is_none()
    }

    /// The chunk of the bridge that starts it.
    pub fn entry_chunk(&self) -> &'static str {
        match self.role {
            Role::Page { .. } => "bridge",
            Role::Worker { .. } => "worker",
        }
    }

    /// Takes the realm out of the app, with its window if it still has that.
    pub(super) fn retire(&self, failure: &str) {
        if !failure.is_empty() {
            self.app.note_failure(failure);
        }
        if let Role::Page { window, .. } = &self.role
            && window.shows(self.handle.id)
        {
            window.tell_delegate(PageEvent::Crashed(failure.to_owned()));
            let is_start =
                self.handle.id == 1 && window.stage() == Stage::Loading && !failure.is_empty();
            if is_start && self.app.show_start_failure(window, failure) {
                window.forget_page();
            } else {
                self.app.close_window(window.id, 1);
            }
        }
        self.app.remove_realm(self.handle.id);
    }
}

impl Drop for RealmSeed {
    fn drop(&mut self) {
        self.retire("");
    }
}
