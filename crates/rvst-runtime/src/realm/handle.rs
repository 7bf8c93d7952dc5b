//! What other threads know of a realm.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use rvst_traits::Choice;

use super::held_loads::HeldLoads;
use crate::managed::Site;
use crate::{Mailbox, RealmId, lock};

/// Where a realm is in the virtual clock's round.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    New,
    Running,
    Over { next_due: Option<f64> },
}

/// What a frame, with its own workers and frames, is kept from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Confinement {
    None,
    /// The native API, and Node.
    Web,
    /// Those, and what the app has stored.
    Opaque,
}

/// A realm, from outside its thread.
pub struct RealmHandle {
    /// Its id.
    pub id: RealmId,
    /// Wakes its host when the bridge has something to do.
    pub mailbox: Arc<Mailbox>,
    /// For a worker or a frame: the realm that started it, and with which it ends.
    pub(crate) owner: Option<RealmId>,
    /// In a managed app: what its page, and so that page's workers, may reach.
    pub(crate) site: Option<Arc<Site>>,
    pub(crate) confinement: Confinement,
    pub(crate) line: super::line::Line,
    pub(crate) held_loads: HeldLoads,
    is_terminated: AtomicBool,
    turn: Mutex<Turn>,
    /// Answers the dialog that its script waits for.
    awaited: Mutex<Option<Sender<Choice>>>,
}

impl RealmHandle {
    pub(crate) fn new(
        id: RealmId,
        owner: Option<RealmId>,
        site: Option<Arc<Site>>,
        confinement: Confinement,
        in_lockstep: bool,
    ) -> Self {
        Self {
            id,
            mailbox: Arc::new(Mailbox::new(in_lockstep)),
            owner,
            site,
            confinement,
            line: super::line::Line::default(),
            held_loads: HeldLoads::default(),
            is_terminated: AtomicBool::new(false),
            turn: Mutex::new(Turn::New),
            awaited: Mutex::new(None),
        }
    }

    /// Whether its host should stop its script at once.
    pub fn is_terminated(&self) -> bool {
        self.is_terminated.load(Ordering::Relaxed)
    }

    /// Says whether this is the first time.
    pub(crate) fn mark_terminated(&self) -> bool {
        let is_first = !self.is_terminated.swap(true, Ordering::Relaxed);
        self.cancel_dialog();
        self.mailbox.wake();
        is_first
    }

    pub(crate) fn is_in_lockstep(&self) -> bool {
        self.mailbox.is_holding() && !self.is_terminated()
    }

    pub(crate) fn turn(&self) -> Turn {
        *lock(&self.turn)
    }

    pub(crate) fn set_turn(&self, turn: Turn) {
        *lock(&self.turn) = turn;
    }

    pub(crate) fn set_awaited_dialog(&self, answer: Option<Sender<Choice>>) {
        *lock(&self.awaited) = answer;
    }

    pub(crate) fn awaits_dialog(&self) -> bool {
        lock(&self.awaited).is_some()
    }

    /// Lets script that waits in `confirm` go on, as if the user had cancelled.
    pub(crate) fn cancel_dialog(&self) {
        lock(&self.awaited).as_ref().inspect(|answer| _ = answer.send(Choice::Cancelled));
    }
}
