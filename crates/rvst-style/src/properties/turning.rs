//! A style with its sides exchanged: for a vertical flow, or for a flipped position option.

use std::mem::swap;
use std::rc::Rc;

use super::ComputedStyle;
use crate::values::{Direction, TextOrientation, WritingDirection, WritingMode};

/// Gives each of four fields the value of the one that `from` names.
macro_rules! exchange {
    ($group:expr, $from:expr, $($side:ident)+) => {{
        let old = [$($group.$side.clone()),+];
        let new = $from.map(|at| old[at].clone());
        if new != old {
            let group = Rc::make_mut(&mut $group);
            [$(group.$side),+] = new;
        }
    }};
}

impl ComputedStyle {
    /// The writing mode and the used direction.
    #[inline]
    pub fn writing_direction(&self) -> WritingDirection {
        let is_upright = self.text_orientation() == Some(TextOrientation::Upright);
        WritingDirection {
            mode: self.text.writing_mode,
            rtl: self.text.direction == Direction::Rtl && !is_upright,
        }
    }

    /// How characters stand in a vertical line; none where they are set as in a horizontal one.
    #[inline]
    pub fn text_orientation(&self) -> Option<TextOrientation> {
        let is_vertical =
            matches!(self.text.writing_mode, WritingMode::VerticalRl | WritingMode::VerticalLr);
        Some(self.text.text_orientation)
            .filter(|&it| is_vertical && it != TextOrientation::Sideways)
    }

    /// Exchanges insets and margins, and with the axes the sizes.
    pub(super) fn exchange_placement(&mut self, from: [usize; 4]) {
        exchange!(self.inset, from, top right bottom left);
        exchange!(self.spacing, from, margin_top margin_right margin_bottom margin_left);
        if from[0] % 2 == 1 {
            let size = Rc::make_mut(&mut self.size);
            swap(&mut size.width, &mut size.height);
            swap(&mut size.min_width, &mut size.min_height);
            swap(&mut size.max_width, &mut size.max_height);
        }
    }

    /// The style as a flow in this mode sees it, where `width` is the inline size and `top` the
    /// block-start side.
    pub fn in_flow(&self, mode: WritingMode) -> Self {
        let (mut style, from) = (self.clone(), mode.sides());
        style.exchange_placement(from);
        exchange!(style.spacing, from, padding_top padding_right padding_bottom padding_left);
        exchange!(style.border, from, border_top_width border_right_width border_bottom_width border_left_width);
        exchange!(style.border, from, border_top_style border_right_style border_bottom_style border_left_style);
        exchange!(style.border, from, border_top_color border_right_color border_bottom_color border_left_color);
        if mode.is_vertical() {
            let size = Rc::make_mut(&mut style.size);
            swap(&mut size.contain_intrinsic_width, &mut size.contain_intrinsic_height);
            size.aspect_ratio.ratio =
                size.aspect_ratio.ratio.map(|(width, height)| (height, width));
        }
        style
    }
}
