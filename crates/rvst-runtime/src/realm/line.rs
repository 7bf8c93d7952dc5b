//! Carries the calls that a page and its frames make into each other, which cannot wait for a turn.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use rvst_protocol::services::frames::Call;

use crate::lock;

#[derive(Default)]
pub(crate) struct Line {
    calls: Mutex<VecDeque<Call>>,
    arrived: Condvar,
    /// Under the virtual clock: whether the driver has left this realm's turn to take a call.
    pub is_turn_interrupted: AtomicBool,
}

impl Line {
    pub fn push(&self, call: Call) {
        lock(&self.calls).push_back(call);
        self.arrived.notify_one();
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.calls).is_empty()
    }

    pub fn take(&self, patience: Duration) -> Option<Call> {
        let waited =
            self.arrived.wait_timeout_while(lock(&self.calls), patience, |it| it.is_empty());
        waited.unwrap_or_else(PoisonError::into_inner).0.pop_front()
    }
}
