//! What a style passes to its children besides inherited properties, and a key for all of it.

use std::rc::Rc;

use super::ComputedStyle;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) struct InheritedFlags: u8 {
        /// Children are flex or grid items.
        const BLOCKIFIES = 1 << 0;
        /// The nearest built-in control has `appearance: none`.
        const PLAIN_CONTROL = 1 << 1;
        /// The font size derives from the default one, which is smaller for `monospace`.
        const DEFAULT_FONT_SIZE = 1 << 2;
    }
}

/// Equal for styles that share all that children inherit. Valid while one of them is alive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct InheritedKey([usize; 9], bool, InheritedFlags);

impl ComputedStyle {
    pub(crate) fn inherited_key(&self) -> InheritedKey {
        let addresses = [
            Rc::as_ptr(&self.font).addr(),
            Rc::as_ptr(&self.text).addr(),
            Rc::as_ptr(&self.ink).addr(),
            Rc::as_ptr(&self.ui).addr(),
            Rc::as_ptr(&self.svg).addr(),
            if self.decorations.is_empty() { 0 } else { self.decorations.as_ptr().addr() },
            self.custom.inherited_address(),
            self.zooms.effective.to_bits() as usize,
            self.zooms.root.to_bits() as usize,
        ];
        InheritedKey(addresses, self.is_dark, self.inherited_flags)
    }
}
