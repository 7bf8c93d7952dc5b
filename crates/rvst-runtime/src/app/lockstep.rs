//! Under the virtual clock realms take turns, so that a run gives the same result every time.
//!
//! The realm that the harness drives moves the clock. It waits while each of the others runs what
//! is due, and what one realm sends another is held until that one's turn.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use rvst_protocol::Message;
use rvst_protocol::services::harness::Round;

use super::App;
use crate::realm::{RealmHandle, Turn};

/// How long the clock stands still for one realm. After that it is left to catch up.
const PATIENCE: Duration = Duration::from_secs(10);

impl App {
    pub(crate) fn set_time(&self, time: f64) {
        let mut state = self.state();
        state.time = state.time.max(time);
    }

    /// Gives every realm but the driver its turn, oldest first.
    pub(crate) fn run_round(&self, driver: &RealmHandle) -> Round {
        let time = self.state().time;
        let others = || {
            let takes_turns = |realm: &RealmHandle| {
                let is_late =
                    realm.turn() == Turn::Running && !realm.line.is_turn_interrupted.load(SeqCst);
                realm.id != driver.id && realm.is_in_lockstep() && !is_late
            };
            self.realms().into_iter().filter(move |realm| takes_turns(realm))
        };
        let dues = others()
            .take_while(|_| driver.line.is_empty())
            .filter_map(|realm| driver.mailbox.excuse(|| self.give_turn(&realm, driver, time)));
        let next_due = dues.reduce(f64::min);
        let is_waiting =
            |realm: &RealmHandle| realm.turn() == Turn::New || realm.mailbox.holds_any();
        let has_news = driver.mailbox.release() | others().any(|realm| is_waiting(&realm));
        Round { has_news: has_news || !driver.line.is_empty(), next_due }
    }

    fn give_turn(&self, realm: &RealmHandle, driver: &RealmHandle, time: f64) -> Option<f64> {
        // A frame that calls the driver waits for it, so the driver answers and then comes back.
        if realm.turn() != Turn::Running {
            realm.set_turn(Turn::Running);
            realm.mailbox.release();
            realm.mailbox.post(Message::Turn(time));
        }
        let waited = self.changed.wait_timeout_while(self.state(), PATIENCE, |state| {
            let is_alive = state.realms.contains_key(&realm.id) && !realm.is_terminated();
            is_alive && realm.turn() == Turn::Running && driver.line.is_empty()
        });
        drop(waited.unwrap_or_else(PoisonError::into_inner));
        realm.line.is_turn_interrupted.store(!driver.line.is_empty(), SeqCst);
        match realm.turn() {
            Turn::Over { next_due } => next_due,
            _ => None,
        }
    }

    /// Wakes a driver that waits for a turn to end, in case the call is for it.
    pub(crate) fn note_call(&self) {
        let _state = self.state();
        self.changed.notify_all();
    }

    pub(crate) fn end_turn(&self, realm: &RealmHandle, next_due: Option<f64>) {
        let _state = self.state();
        realm.set_turn(Turn::Over { next_due });
        self.changed.notify_all();
    }
}
