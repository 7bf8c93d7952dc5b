//! The boxes on one line, and `vertical-align` among them.
//!
//! <https://drafts.csswg.org/css2/#line-height>

use rvst_core::{Point, Sides};
use rvst_style::values::{VerticalAlign, VerticalKeyword, WritingMode};
use rvst_text::FontMetrics;

use super::metrics::{Extent, strut};
use crate::units::{resolve, snap, snap_near};
use crate::{BoxId, BoxTree};

/// The block itself, an inline box or an atomic box, as far as it is on one line.
#[derive(Clone, Copy)]
pub(super) struct LineMember {
    pub id: BoxId,
    /// Its parent's index, which is lower than its own.
    pub parent: usize,
    pub font: FontMetrics,
    /// From the top of its text to the baseline that glyphs stand on.
    pub ascent: f32,
    /// What it takes of the line; after alignment, together with all that is inside it.
    pub extent: Extent,
    /// After alignment, from the top of the line to its baseline.
    pub baseline: f32,
    /// What `position: relative` adds, on it and around it.
    pub offset: Point,
    pub opens: bool,
    pub closes: bool,
    pub margin: Sides<f32>,
    /// Its border and padding together.
    pub edges: Sides<f32>,
    /// The first and last leaves inside it, from the left.
    pub leaves: (usize, usize),
}

/// Whether a box aligns with the line's top or with its bottom, if with either.
fn aligns_to_top(align: &VerticalAlign) -> Option<bool> {
    match align {
        VerticalAlign::Keyword(VerticalKeyword::Top) => Some(true),
        VerticalAlign::Keyword(VerticalKeyword::Bottom) => Some(false),
        _ => None,
    }
}

/// How far a box's baseline lies below its parent's.
fn baseline_shift(tree: &BoxTree, own: &LineMember, parent: &LineMember) -> f32 {
    let style = &tree[own.id].style;
    let em = tree[parent.id].style.font.font_size;
    let is_flipped = style.text.writing_mode == WritingMode::VerticalLr;
    let under = if is_flipped { -1.0 } else { 1.0 };
    match &style.boxes.vertical_align {
        VerticalAlign::Length(length) => -under * resolve(length, strut(style, &own.font).height()),
        VerticalAlign::Keyword(keyword) => match (keyword, is_flipped) {
            (VerticalKeyword::Sub, _) => under * (snap(em / 5.0) + 1.0),
            (VerticalKeyword::Super, _) => -under * (snap(em / 3.0) + 1.0),
            (VerticalKeyword::TextTop, false) | (VerticalKeyword::TextBottom, true) => {
                own.extent.above - parent.font.ascent
            }
            (VerticalKeyword::TextTop | VerticalKeyword::TextBottom, _) => {
                parent.font.descent - own.extent.below
            }
            (VerticalKeyword::Middle, _) => {
                snap((own.extent.above - own.extent.below) / 2.0)
                    - under * snap_near(parent.font.x_height / 2.0)
            }
            _ => 0.0,
        },
    }
}

/// Gives every member its baseline, and returns the height of the line.
pub(super) fn align(tree: &BoxTree, members: &mut [LineMember]) -> f32 {
    let is_flipped = tree[members[0].id].mode == WritingMode::VerticalLr;
    let edge_of = |member: &LineMember| {
        Some(aligns_to_top(&tree[member.id].style.boxes.vertical_align)? != is_flipped)
    };
    for index in (1..members.len()).rev() {
        let own = members[index];
        if edge_of(&own).is_none() {
            let shift = baseline_shift(tree, &own, &members[own.parent]);
            members[index].baseline = shift;
            members[own.parent].extent.include(own.extent.lowered(shift));
        }
    }
    let (inner, mut line) = (members[0].extent, members[0].extent);
    for own in &members[1..] {
        let height = own.extent.height();
        match edge_of(own).filter(|_| height > line.height()) {
            Some(true) => line = Extent { below: height - inner.above, ..inner },
            Some(false) => line = Extent { above: height - inner.below, ..inner },
            None => {}
        }
    }
    members[0].baseline = line.above;
    for index in 1..members.len() {
        let own = members[index];
        members[index].baseline = match edge_of(&own) {
            Some(true) => own.extent.above,
            Some(false) => line.height() - own.extent.below,
            None => members[own.parent].baseline + own.baseline,
        };
    }
    line.height()
}
