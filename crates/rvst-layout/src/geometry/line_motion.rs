//! Moves a caret along its line: to either end, or by one step to the left or the right.

use rvst_tree::Document;

use super::caret::beside;
use crate::tree::Role;
use crate::{BoxTree, Caret, Fragment, FragmentKind, Line, Paragraph};

/// Inline offsets that are closer than this are the same place.
const TOLERANCE: f32 = 0.05;

impl BoxTree {
    /// The line that a caret is on, and its inline offset there.
    fn line_of(&self, document: &Document, caret: Caret) -> Option<(&Paragraph, &Line, f32)> {
        let (block, rect) = self.caret_rect(document, caret.position, caret.upstream)?;
        let paragraph = self[block].paragraph.as_ref()?;
        let line = match paragraph.piece_of(caret.position.node) {
            Some(piece) => paragraph
                .line_at(paragraph.text_offset(piece, caret.position.offset), caret.upstream),
            None => paragraph.lines.get(paragraph.line_near(rect.center())),
        };
        Some((paragraph, line?, rect.x))
    }

    /// What a caret can stand beside on a line, from the left. Generated content is left out.
    fn stops<'a>(
        &'a self,
        paragraph: &'a Paragraph,
        line: &Line,
    ) -> impl DoubleEndedIterator<Item = &'a Fragment> + use<'a> {
        paragraph.fragments_of(line).iter().filter(move |fragment| match &fragment.kind {
            FragmentKind::Text(text) | FragmentKind::Elided(text) => {
                paragraph.node_of(text).is_some() || self[fragment.owner].role == Role::LineBreak
            }
            FragmentKind::Atomic => self[fragment.owner].is_principal(),
            _ => false,
        })
    }

    /// The start or the end of the line that a caret is on, in the order of the text.
    pub fn line_edge(&self, document: &Document, caret: Caret, forward: bool) -> Option<Caret> {
        let (paragraph, line, _) = self.line_of(document, caret)?;
        let order = |fragment: &&Fragment| match &fragment.kind {
            FragmentKind::Text(text) | FragmentKind::Elided(text) => {
                (text.piece.unwrap_or(0) as usize, text.range.start)
            }
            _ => {
                let piece = paragraph.pieces.iter().position(|piece| piece.owner == fragment.owner);
                (piece.unwrap_or(0), 0)
            }
        };
        let stops = self.stops(paragraph, line);
        let edge = if forward { stops.max_by_key(order) } else { stops.min_by_key(order) }?;
        let (FragmentKind::Text(text) | FragmentKind::Elided(text)) = &edge.kind else {
            return beside(document, self[edge.owner].node, forward);
        };
        let offset =
            if forward && !paragraph.is_break(text) { text.range.end } else { text.range.start };
        self.caret_in(document, paragraph, line, text, offset)
    }

    /// The caret one grapheme to the left or the right of another, unless the line ends there.
    pub fn caret_beside(&self, document: &Document, caret: Caret, right: bool) -> Option<Caret> {
        let (paragraph, line, at) = self.line_of(document, caret)?;
        let mut stops = self.stops(paragraph, line).filter(|stop| stop.rect.width > TOLERANCE);
        let next = match right {
            true => stops.find(|stop| stop.rect.right() > at + TOLERANCE),
            false => stops.rfind(|stop| stop.rect.x < at - TOLERANCE),
        }?;
        let (FragmentKind::Text(text) | FragmentKind::Elided(text)) = &next.kind else {
            return beside(document, self[next.owner].node, right != paragraph.rtl);
        };
        let forward = right != text.rtl;
        let whole = &paragraph.text()[text.range.start as usize..text.range.end as usize];
        let step = |&from: &usize| {
            Some(rvst_text::grapheme_boundary(whole, from, forward)).filter(|&to| to != from)
        };
        let from = (paragraph.offset_at(next, text, at) - text.range.start) as usize;
        let offset = std::iter::successors(step(&from), step)
            .map(|to| text.range.start + to as u32)
            .find(|&to| (next.rect.x + text.x_of(to, next.rect) - at).abs() > TOLERANCE)?;
        let found = self.caret_in(document, paragraph, line, text, offset)?;
        Some(Caret { upstream: forward, ..found })
    }
}
