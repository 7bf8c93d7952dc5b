//! The loads that wait for a debugger to answer them, refuse them or let them go on.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use rvst_protocol::services::debugging::LoadVerdict;

use crate::lock;

/// A verdict, with the body that it may give.
pub(super) type Release = (LoadVerdict, Arc<[u8]>);

/// There is no map while nothing is to be held.
#[derive(Default)]
pub(crate) struct HeldLoads(Mutex<Option<HashMap<u32, Sender<Release>>>>);

impl HeldLoads {
    /// Turning it off hangs up on those that wait.
    pub(crate) fn set_holding(&self, holds: bool) {
        let mut waiting = lock(&self.0);
        *waiting = holds.then(|| waiting.take().unwrap_or_default());
    }

    pub(super) fn is_holding(&self) -> bool {
        lock(&self.0).is_some()
    }

    pub(super) fn hold(&self, id: u32) -> Option<Receiver<Release>> {
        let (sender, receiver) = channel();
        lock(&self.0).as_mut()?.insert(id, sender);
        Some(receiver)
    }

    fn take(&self, id: u32) -> Option<Sender<Release>> {
        lock(&self.0).as_mut()?.remove(&id)
    }

    pub(crate) fn release(&self, id: u32, verdict: LoadVerdict, body: &[u8]) {
        if let Some(sender) = self.take(id) {
            let _ = sender.send((verdict, body.into()));
        }
    }

    pub(super) fn cancel(&self, id: u32) {
        self.release(id, LoadVerdict::Fail { cause: "net::ERR_ABORTED".to_owned() }, &[]);
    }
}
