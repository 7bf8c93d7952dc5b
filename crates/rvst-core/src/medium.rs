//! Whether documents are shown in pixels or in a terminal's cells.

use std::cell::Cell;

use crate::Size;

/// The CSS pixels that one cell of a terminal stands for.
pub const CELL: Size = Size::new(8.0, 16.0);

thread_local! {
    static CURRENT: Cell<Medium> = const { Cell::new(Medium::Window) };
}

/// What a document is shown on.
///
/// It decides which CSS is valid, and CSS is also parsed where no document is at hand. So it is a
/// setting of the thread, which an engine makes when it starts and never leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Medium {
    /// Pixels.
    #[default]
    Window,
    /// A grid of characters.
    Terminal,
}

impl Medium {
    /// Makes it the medium of this thread's documents.
    pub fn adopt(self) {
        CURRENT.set(self);
    }

    /// Whether this thread's documents are shown in a terminal.
    #[inline]
    pub fn is_terminal() -> bool {
        CURRENT.get() == Self::Terminal
    }
}
