//! Lets one thread call off what another waits for.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A flag that its clones share.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    is_cancelled: bool,
    interrupt: Option<Box<dyn FnOnce() + Send>>,
}

impl Cancellation {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets the flag, and interrupts the work.
    pub fn cancel(&self) {
        let mut state = self.state();
        state.is_cancelled = true;
        if let Some(interrupt) = state.interrupt.take() {
            interrupt();
        }
    }

    /// Whether the flag is set.
    pub fn is_cancelled(&self) -> bool {
        self.state().is_cancelled
    }

    /// Says how to interrupt the work from now on. If the flag is set, that happens at once.
    pub fn set_interrupt(&self, interrupt: impl FnOnce() + Send + 'static) {
        let mut state = self.state();
        if state.is_cancelled { interrupt() } else { state.interrupt = Some(Box::new(interrupt)) }
    }
}
