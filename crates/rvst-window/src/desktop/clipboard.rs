//! The system's clipboard.

use std::sync::{Mutex, PoisonError};

use rvst_traits::ShellError;

/// Connects on first use.
#[derive(Default)]
pub(crate) struct Clipboard(Mutex<Option<arboard::Clipboard>>);

impl Clipboard {
    pub(crate) fn read_text(&self) -> Result<String, ShellError> {
        self.connected(|clipboard| match clipboard.get_text() {
            Err(arboard::Error::ContentNotAvailable) => Ok(String::new()),
            result => result,
        })
    }

    pub(crate) fn write_text(&self, text: String) -> Result<(), ShellError> {
        self.connected(|clipboard| clipboard.set_text(text))
    }

    /// Dropping the connection is what hands its text to the desktop's clipboard manager.
    pub(crate) fn release(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    fn connected<T>(
        &self,
        work: impl FnOnce(&mut arboard::Clipboard) -> Result<T, arboard::Error>,
    ) -> Result<T, ShellError> {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let connected = held.take().map_or_else(arboard::Clipboard::new, Ok);
        let outcome = connected.and_then(|clipboard| work(held.insert(clipboard)));
        outcome.map_err(|error| ShellError::Clipboard(error.to_string()))
    }
}
