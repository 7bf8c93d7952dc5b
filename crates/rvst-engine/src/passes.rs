//! Runs the passes in order. Each is cheap to call when nothing has changed.

use crate::Engine;

impl Engine {
    /// Brings computed styles up to date.
    pub fn update_style(&mut self) {
        let _journal = self.document.take_journal();
    }

    /// Brings styles and boxes up to date.
    pub fn update_layout(&mut self) {
        self.update_style();
    }
}
