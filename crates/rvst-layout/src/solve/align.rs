//! The arithmetic of `align-*` and `justify-*`, shared by flex, grid and positioned boxes.
//!
//! <https://drafts.csswg.org/css-align-3/>

use rvst_style::values::{AlignKeyword, Alignment};

use crate::units::snap;

/// An axis along which things are aligned, from its left or top end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub is_horizontal: bool,
    /// Whether `start` is the right or bottom end.
    pub is_flipped: bool,
    /// Whether `flex-start` is at the other end than `start`.
    pub is_reversed: bool,
}

impl Axis {
    pub const VERTICAL: Self = Self { is_horizontal: false, is_flipped: false, is_reversed: false };

    pub fn horizontal(rtl: bool) -> Self {
        Self { is_horizontal: true, is_flipped: rtl, is_reversed: false }
    }

    /// Whether items follow each other towards the left or the top.
    pub fn runs_backwards(self) -> bool {
        self.is_flipped != self.is_reversed
    }

    /// How much of the free space goes before the subject: from none to all of it.
    pub fn share(self, keyword: AlignKeyword, self_flipped: bool) -> f32 {
        use AlignKeyword::*;
        let at_far_end = match keyword {
            Center | AnchorCenter | SpaceAround | SpaceEvenly => return 0.5,
            Start => self.is_flipped,
            End => !self.is_flipped,
            SelfStart => self_flipped,
            SelfEnd => !self_flipped,
            Left => false,
            Right => self.is_horizontal,
            FlexEnd | LastBaseline => !self.runs_backwards(),
            Auto | Normal | Stretch | Baseline | FlexStart | SpaceBetween => self.runs_backwards(),
        };
        f32::from(u8::from(at_far_end))
    }

    /// The space before one subject.
    pub fn offset(self, alignment: Alignment, free: f32, self_flipped: bool) -> f32 {
        let keyword =
            if alignment.safe && free < 0.0 { AlignKeyword::Start } else { alignment.keyword };
        snap(free * self.share(keyword, self_flipped))
    }

    /// The space before the first of `count` subjects, and what is added between them.
    pub fn distribute(self, alignment: Alignment, free: f32, count: usize) -> (f32, f32) {
        let count = count as f32;
        match alignment.keyword {
            AlignKeyword::SpaceBetween if free > 0.0 && count > 1.0 => (0.0, free / (count - 1.0)),
            AlignKeyword::SpaceAround if free > 0.0 => (free / count / 2.0, free / count),
            AlignKeyword::SpaceEvenly if free > 0.0 => (free / (count + 1.0), free / (count + 1.0)),
            AlignKeyword::SpaceAround | AlignKeyword::SpaceEvenly => {
                (self.offset(Alignment { safe: true, ..alignment }, free, false), 0.0)
            }
            _ => (self.offset(alignment, free, self.is_flipped), 0.0),
        }
    }
}

/// An item's own alignment, or else what its container gives all items.
pub(super) fn self_or_items(own: Alignment, items: Alignment) -> Alignment {
    if own.keyword == AlignKeyword::Auto { items } else { own }
}

pub(super) fn stretches(alignment: Alignment) -> bool {
    matches!(alignment.keyword, AlignKeyword::Auto | AlignKeyword::Normal | AlignKeyword::Stretch)
}

/// Shares free space among the margins of one axis that are `auto`. None if neither is.
pub(super) fn auto_margins(
    before: Option<f32>,
    after: Option<f32>,
    free: f32,
) -> Option<(f32, f32)> {
    let free = free.max(0.0);
    match (before, after) {
        (None, None) => Some((snap(free / 2.0), free - snap(free / 2.0))),
        (None, Some(after)) => Some((free, after)),
        (Some(before), None) => Some((before, free)),
        (Some(_), Some(_)) => None,
    }
}
