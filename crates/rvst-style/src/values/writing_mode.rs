//! Between the physical sides of a box and those that follow its lines.
//!
//! The sides in a flow are named as in horizontal text: `top` is the block-start side, and `left`
//! the line-left one. <https://drafts.csswg.org/css-writing-modes-4/#logical-to-physical>

use rvst_core::{Rect, Sides, Size};

use super::WritingMode;

/// A writing mode with a direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WritingDirection {
    pub mode: WritingMode,
    pub rtl: bool,
}

impl WritingDirection {
    /// One for each way in which logical properties map to physical ones.
    pub(crate) const DISTINCT: [Self; 6] = {
        use WritingMode::{HorizontalTb, VerticalLr, VerticalRl};
        [
            Self { mode: HorizontalTb, rtl: false },
            Self { mode: HorizontalTb, rtl: true },
            Self { mode: VerticalRl, rtl: false },
            Self { mode: VerticalRl, rtl: true },
            Self { mode: VerticalLr, rtl: false },
            Self { mode: VerticalLr, rtl: true },
        ]
    };

    /// The place in [`Self::DISTINCT`] of the one that maps alike.
    pub(crate) fn index(self) -> usize {
        match self.mode {
            WritingMode::HorizontalTb => usize::from(self.rtl),
            WritingMode::VerticalRl | WritingMode::SidewaysRl => 2 + usize::from(self.rtl),
            WritingMode::VerticalLr => 4 + usize::from(self.rtl),
            WritingMode::SidewaysLr => 4 + usize::from(!self.rtl),
        }
    }

    /// The block-start, inline-end, block-end and inline-start sides, counted clockwise from the top.
    pub fn sides(self) -> [usize; 4] {
        let [start, right, end, left] = self.mode.sides();
        if self.rtl { [start, left, end, right] } else { [start, right, end, left] }
    }

    /// Whether the horizontal axis starts at the right, or the vertical one at the bottom.
    pub fn is_flipped(self, vertical: bool) -> bool {
        let [block_start, .., inline_start] = self.sides();
        [block_start, inline_start].contains(&if vertical { 2 } else { 1 })
    }
}

/// Sides of which each is the one that `from` names.
pub(crate) fn pick_sides<T: Clone>(sides: Sides<T>, from: [usize; 4]) -> Sides<T> {
    let sides = sides.to_array();
    let [top, right, bottom, left] = from.map(|at| sides[at].clone());
    Sides { top, right, bottom, left }
}

/// The order that undoes another.
pub(crate) fn inverse_order(order: [usize; 4]) -> [usize; 4] {
    [0, 1, 2, 3].map(|side| order.iter().position(|&each| each == side).unwrap_or(side))
}

impl WritingMode {
    #[inline]
    pub fn is_vertical(self) -> bool {
        self != Self::HorizontalTb
    }

    /// The physical side that each side of its flow is.
    pub(crate) fn sides(self) -> [usize; 4] {
        match self {
            Self::HorizontalTb => [0, 1, 2, 3],
            Self::VerticalRl | Self::SidewaysRl => [1, 2, 3, 0],
            Self::VerticalLr => [3, 2, 1, 0],
            Self::SidewaysLr => [3, 0, 1, 2],
        }
    }

    #[inline]
    pub fn flow_sides<T: Clone>(self, physical: Sides<T>) -> Sides<T> {
        if self.is_vertical() { pick_sides(physical, self.sides()) } else { physical }
    }

    #[inline]
    pub fn physical_sides<T: Clone>(self, flow: Sides<T>) -> Sides<T> {
        if self.is_vertical() { pick_sides(flow, inverse_order(self.sides())) } else { flow }
    }

    /// A physical size in the flow, or the other way round.
    #[inline]
    pub fn turned_size(self, size: Size) -> Size {
        if self.is_vertical() { Size::new(size.height, size.width) } else { size }
    }

    /// Where a rectangle of the flow lies in a box of this physical size.
    #[inline]
    pub fn physical_rect(self, rect: Rect, outer: Size) -> Rect {
        let (x, y) = match self {
            Self::HorizontalTb => return rect,
            Self::VerticalRl | Self::SidewaysRl => (outer.width - rect.bottom(), rect.x),
            Self::VerticalLr => (rect.y, rect.x),
            Self::SidewaysLr => (rect.y, outer.height - rect.right()),
        };
        Rect::new(x, y, rect.height, rect.width)
    }

    /// The reverse of [`Self::physical_rect`].
    #[inline]
    pub fn flow_rect(self, rect: Rect, outer: Size) -> Rect {
        let (x, y) = match self {
            Self::HorizontalTb => return rect,
            Self::VerticalRl | Self::SidewaysRl => (rect.y, outer.width - rect.right()),
            Self::VerticalLr => (rect.y, rect.x),
            Self::SidewaysLr => (outer.height - rect.bottom(), rect.x),
        };
        Rect::new(x, y, rect.height, rect.width)
    }
}
