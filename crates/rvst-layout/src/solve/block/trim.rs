//! `text-box-trim`: the room that a block's first or last line has outside its text.
//!
//! <https://drafts.csswg.org/css-inline-3/#text-box-trim>

use rvst_style::values::{Pair, TextBoxTrim, TextEdge, WritingMode};

use crate::solve::Solver;
use crate::tree::State;
use crate::units::snap_near;
use crate::{BoxFlags, BoxId, BoxKind};

impl Solver<'_> {
    /// What a block that has been laid out trims from its start and from its end.
    pub(super) fn trimmed(&mut self, id: BoxId) -> (f32, f32) {
        let trim = self.tree[id].style.boxes.text_box_trim;
        let mut side = |own, is_end| {
            (trim == own || trim == TextBoxTrim::Both)
                .then(|| self.leading(id, is_end))
                .flatten()
                .unwrap_or(0.0)
        };
        (side(TextBoxTrim::Start, false), side(TextBoxTrim::End, true))
    }

    fn leading(&mut self, id: BoxId, is_end: bool) -> Option<f32> {
        let own = &self.tree[id];
        let Some(paragraph) = &own.paragraph else {
            let mut children = own.children.iter().copied().filter(|&it| {
                !self.tree[it]
                    .is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER)
            });
            let child = if is_end { children.next_back() } else { children.next() }?;
            return self.leading_of_child(child, is_end);
        };
        let mut lines = paragraph.lines().iter().enumerate().filter(|it| it.1.rect.height > 0.0);
        let (index, line) = if is_end { lines.next_back() } else { lines.next() }?;
        match paragraph.block_on(self.tree, line) {
            Some(block) => self.leading_of_child(block, is_end),
            None => Some(self.leading_of_line(id, index, is_end)),
        }
    }

    fn leading_of_child(&mut self, id: BoxId, is_end: bool) -> Option<f32> {
        let child = &self.tree[id];
        let edge = if is_end {
            child.border.bottom + child.padding.bottom
        } else {
            child.border.top + child.padding.top
        };
        let is_open = child.kind == BoxKind::Block && !child.turns() && edge == 0.0;
        (is_open && !child.has(State::HAS_COLUMNS)).then(|| self.leading(id, is_end))?
    }

    /// What can be trimmed from one line of a block.
    pub(super) fn leading_of_line(&mut self, id: BoxId, index: usize, is_end: bool) -> f32 {
        let Some(line) = self.tree[id].paragraph.as_ref().map(|it| &it.lines()[index]) else {
            return 0.0;
        };
        let room = if is_end { line.rect.height - line.baseline } else { line.baseline };
        room - self.text_edge(id, is_end)
    }

    /// How far from the baseline `text-box-edge` puts the start or the end of a block's text.
    pub(super) fn text_edge(&mut self, id: BoxId, is_end: bool) -> f32 {
        let own = &self.tree[id];
        let (style, is_under) =
            (own.style.clone(), is_end != (own.mode == WritingMode::VerticalLr));
        let edges = style.text.text_box_edge.value().copied().unwrap_or(Pair::both(TextEdge::Text));
        let font = self.line_metrics(&style);
        snap_near(match if is_under { edges.y } else { edges.x } {
            TextEdge::Cap => font.cap_height,
            TextEdge::Ex => font.x_height,
            TextEdge::Alphabetic => 0.0,
            TextEdge::Text if is_end => font.descent,
            TextEdge::Text => font.ascent,
        })
    }
}
