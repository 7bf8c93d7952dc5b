//! The parts of a scrollbar that `::-webkit-scrollbar` and its like style, and their states.
//!
//! <https://webkit.org/blog/363/styling-scrollbars/>

use super::pseudo::Test;
use super::{Component, PseudoClass};
use rvst_core::ElementState;

/// A piece of a scrollbar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "each is the pseudo-element of that name")]
pub enum ScrollbarPart {
    Bar,
    Button,
    Track,
    TrackPiece,
    Thumb,
    Corner,
    Resizer,
}

bitflags::bitflags! {
    /// What holds for a part of a scrollbar, or what a selector asks of one.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub struct ScrollbarState: u8 {
        /// Its bar runs from side to side.
        const HORIZONTAL = 1 << 0;
        /// Its bar runs from top to bottom.
        const VERTICAL = 1 << 1;
        /// It is the button or the piece of track before the thumb.
        const START = 1 << 2;
        /// It is the one after.
        const END = 1 << 3;
        /// The mouse is on it.
        const HOVER = 1 << 4;
        /// It is pressed.
        const ACTIVE = 1 << 5;
    }
}

impl ScrollbarState {
    /// What the pseudo-classes after a part's name ask for; none if that never holds.
    pub(crate) fn required_by(classes: &[Component]) -> Option<Self> {
        let required = |class: &Component| match class {
            Component::NonTSPseudoClass(PseudoClass::Plain(_, test)) => match *test {
                Test::Scrollbar(state) => Some(state),
                Test::Has(ElementState::HOVER) => Some(Self::HOVER),
                Test::Has(ElementState::ACTIVE) => Some(Self::ACTIVE),
                Test::Enabled => Some(Self::empty()),
                _ => None,
            },
            _ => None,
        };
        classes.iter().map(required).collect()
    }

    /// The states that a part can be in, as far as they differ in these flags.
    pub(crate) fn variants(self) -> impl Iterator<Item = Self> {
        let is_possible = |state: &Self| {
            !state.contains(Self::HORIZONTAL | Self::VERTICAL)
                && !state.contains(Self::START | Self::END)
        };
        (0..=self.bits())
            .filter_map(Self::from_bits)
            .filter(move |state| self.contains(*state))
            .filter(is_possible)
    }
}
