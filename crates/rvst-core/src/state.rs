//! The states of an element that its attributes do not show. The bridge decides them all.

bitflags::bitflags! {
    /// What pseudo-classes match against. `npm run generate` copies these to the bridge.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ElementState: u32 {
        /// `:hover`, which is set on each ancestor too.
        const HOVER = 1 << 0;
        /// `:active`, which is set on each ancestor too.
        const ACTIVE = 1 << 1;
        /// `:focus`.
        const FOCUS = 1 << 2;
        /// `:focus-visible`.
        const FOCUS_VISIBLE = 1 << 3;
        /// `:focus-within`.
        const FOCUS_WITHIN = 1 << 4;
        /// `:checked`, on inputs and options.
        const CHECKED = 1 << 5;
        /// `:indeterminate`.
        const INDETERMINATE = 1 << 6;
        /// `:disabled`. A form control without it matches `:enabled`.
        const DISABLED = 1 << 7;
        /// `:placeholder-shown`.
        const PLACEHOLDER_SHOWN = 1 << 8;
        /// `:valid`.
        const VALID = 1 << 9;
        /// `:invalid`.
        const INVALID = 1 << 10;
        /// `:user-valid`.
        const USER_VALID = 1 << 11;
        /// `:user-invalid`.
        const USER_INVALID = 1 << 12;
        /// `:in-range`.
        const IN_RANGE = 1 << 13;
        /// `:out-of-range`.
        const OUT_OF_RANGE = 1 << 14;
        /// `:read-write`. Any element without it matches `:read-only`.
        const READ_WRITE = 1 << 15;
        /// `:default`.
        const DEFAULT = 1 << 16;
        /// `:target`.
        const TARGET = 1 << 17;
        /// `:modal`.
        const MODAL = 1 << 18;
        /// `:popover-open`.
        const POPOVER_OPEN = 1 << 19;
        /// `:open`, for a `select` whose list is down; `details` and `dialog` use their attribute.
        const OPEN = 1 << 20;
        /// A custom element that awaits its definition, and so fails `:defined`.
        const UNDEFINED = 1 << 21;
        /// An element that takes its direction from its text, and that text runs from the right.
        const RIGHT_TO_LEFT = 1 << 22;
        /// `:fullscreen`.
        const FULLSCREEN = 1 << 23;
        /// An `img` that has no picture and awaits none.
        const BROKEN = 1 << 24;
        /// `:target-current`.
        const TARGET_CURRENT = 1 << 25;
        /// `:target-before`.
        const TARGET_BEFORE = 1 << 26;
        /// `:target-after`.
        const TARGET_AFTER = 1 << 27;
    }
}

impl ElementState {
    /// The states that follow from scrolling, which the engine sets and no op does.
    pub const SCROLL_MARKER: Self =
        Self::TARGET_CURRENT.union(Self::TARGET_BEFORE).union(Self::TARGET_AFTER);
}
