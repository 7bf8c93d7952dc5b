//! Runs the passes in order. Each is cheap to call when nothing has changed.

use rvst_style::FallbackMetrics;

use crate::Engine;

impl Engine {
    /// Brings computed styles up to date.
    pub fn update_style(&mut self) {
        let journal = self.document.take_journal();
        let _restyled =
            self.styles.update(&self.document, &journal, &self.viewport, &mut FallbackMetrics);
    }

    /// Brings styles and boxes up to date.
    pub fn update_layout(&mut self) {
        self.update_style();
    }
}
