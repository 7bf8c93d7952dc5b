//! Starts realms, and clears up after those that end.

use std::sync::{Arc, PoisonError};
use std::time::Duration;

use rvst_protocol::Message;

use super::{App, State};
use crate::managed::Site;
use crate::realm::{Confinement, RealmHandle, RealmId, RealmSeed, Role};
use crate::{Clock, ScriptEngine, heap};

const MAX_REALMS: usize = 256;
/// Each has the sandbox's whole allowance of memory.
const MAX_SANDBOXED_REALMS: usize = 8;

#[derive(Debug, thiserror::Error)]
#[error("an app can have {0} windows and workers at once")]
pub(crate) struct TooManyRealms(usize);

impl App {
    pub(crate) fn check_room_for_realm(&self) -> Result<(), TooManyRealms> {
        let is_sandboxed = self.config.engine == ScriptEngine::Sandbox;
        let most = if is_sandboxed { MAX_SANDBOXED_REALMS } else { MAX_REALMS };
        let running = self.state().realms.values().filter(|it| !it.is_terminated()).count();
        if running < most { Ok(()) } else { Err(TooManyRealms(most)) }
    }

    /// Lists a realm, which runs once it is given to [`Self::start_realm`].
    pub(crate) fn add_realm(self: &Arc<Self>, role: Role, url: String) -> RealmSeed {
        let mut state = self.state();
        state.last_realm += 1;
        let in_lockstep = self.config.clock == Clock::Virtual && !role.is_dialog();
        let owner = role.owner();
        let site = match &role {
            Role::Page { window, .. } if window.frame.is_none() => window
                .management
                .clone()
                .map(|management| Arc::new(Site::new(management, &url, self.resources.clone()))),
            _ => owner.and_then(|owner| state.realms.get(&owner)?.site.clone()),
        };
        let confinement = match role.frame() {
            Some(frame) => frame.confinement(),
            None => (owner.and_then(|owner| state.realms.get(&owner)))
                .map_or(Confinement::None, |it| it.confinement),
        };
        let handle =
            Arc::new(RealmHandle::new(state.last_realm, owner, site, confinement, in_lockstep));
        state.realms.insert(handle.id, handle.clone());
        RealmSeed { app: self.clone(), handle, role, url, time_origin: state.time }
    }

    pub(crate) fn start_realm(&self, seed: RealmSeed) {
        self.host.start(seed);
    }

    pub(crate) fn realm(&self, id: RealmId) -> Option<Arc<RealmHandle>> {
        self.state().realms.get(&id).cloned()
    }

    pub(crate) fn realms(&self) -> Vec<Arc<RealmHandle>> {
        self.state().realms.values().cloned().collect()
    }

    pub(crate) fn workers_of(&self, owner: RealmId) -> impl Iterator<Item = Arc<RealmHandle>> {
        self.realms().into_iter().filter(move |realm| realm.owner == Some(owner))
    }

    /// Stops a realm's script wherever it is. The writes that it has queued still finish.
    pub(crate) fn terminate(&self, realm: &RealmHandle) {
        if realm.mark_terminated() {
            self.host.interrupt(realm.id);
            self.workers_of(realm.id).for_each(|worker| self.terminate(&worker));
            self.changed.notify_all();
        }
    }

    /// Stops a page, and goes on without waiting for it: Node's main thread cannot be stopped.
    pub(crate) fn abandon(&self, page: &RealmHandle) {
        const WRITES_PATIENCE: Duration = Duration::from_secs(1);
        self.terminate(page);
        self.await_realm_end(page.id, WRITES_PATIENCE);
        self.remove_realm(page.id);
    }

    /// Says whether the realm has ended within this time.
    pub(crate) fn await_realm_end(&self, id: RealmId, patience: Duration) -> bool {
        let is_running = |state: &mut State| state.realms.contains_key(&id);
        let waited = self.changed.wait_timeout_while(self.state(), patience, is_running);
        !waited.unwrap_or_else(PoisonError::into_inner).1.timed_out()
    }

    /// Forgets a realm that has ended, or that is given up. With the last page the app ends.
    pub(crate) fn remove_realm(&self, id: RealmId) {
        let mut state = self.state();
        let Some(realm) = state.realms.remove(&id) else { return };
        let was_last_page =
            realm.owner.is_none() && (state.is_ending || !self.is_managed) && state.has_no_page();
        drop(state);
        self.changed.notify_all();
        self.workers_of(id).for_each(|worker| self.terminate(&worker));
        self.services.ports().close_all_of(id);
        self.release_desktop(id);
        if let Some(owner) = realm.owner.and_then(|owner| self.realm(owner)) {
            owner.mailbox.post_in_turn(Message::WorkerEnded(id));
        }
        if was_last_page { self.finish() } else { heap::trim_soon() }
    }
}
