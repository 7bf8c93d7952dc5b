//! Lays out a paragraph's first line in the styles that `::first-line` gives its boxes.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#first-line-styling>

use std::rc::Rc;

use rvst_style::ComputedStyle;

use super::{Paragraph, PieceKind};
use crate::BoxId;
use crate::solve::Solver;

/// The styles that boxes have on every other line.
pub(super) struct UsualStyles(Vec<(BoxId, Rc<ComputedStyle>)>);

impl Solver<'_> {
    /// Shapes a prepared paragraph as on its first line, if that differs.
    pub(super) fn begin_first_line(
        &mut self,
        block: BoxId,
        paragraph: &mut Paragraph,
    ) -> Option<UsualStyles> {
        self.tree[block].first_line_style()?;
        let inlines = paragraph
            .pieces
            .iter()
            .filter(|piece| matches!(piece.kind, PieceKind::Open | PieceKind::LineBreak));
        let boxes = inlines.map(|piece| piece.owner).chain([block]);
        let usual: Vec<_> = boxes.map(|id| (id, self.tree[id].style.clone())).collect();
        let ranges: Vec<_> = paragraph.items.iter().map(|item| item.range.clone()).collect();
        // The second line goes on from an offset in the first, so a change of case must keep those.
        for changes_case in [true, false] {
            for (id, style) in &usual {
                let Some(first) = self.tree[*id].first_line_style() else { continue };
                let text = if changes_case { &first.text } else { &style.text }.clone();
                let mut style = ComputedStyle::clone(style);
                (style.font, style.text) = (first.font.clone(), text);
                self.tree[*id].style = Rc::new(style);
            }
            paragraph.unprepare();
            self.prepare(block, paragraph);
            if paragraph.items.iter().map(|item| &item.range).eq(&ranges) {
                break;
            }
        }
        Some(UsualStyles(usual))
    }

    pub(super) fn end_first_line(
        &mut self,
        block: BoxId,
        paragraph: &mut Paragraph,
        usual: Option<UsualStyles>,
    ) {
        let Some(UsualStyles(usual)) = usual else { return };
        usual.into_iter().for_each(|(id, style)| self.tree[id].style = style);
        paragraph.unprepare();
        self.prepare(block, paragraph);
    }
}
