//! Ranges of the DOM, and the parts of fragments that they cover.

use std::iter::successors;
use std::ops::Range;

use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Rect};
use rvst_tree::Document;

use crate::inline::PieceKind;
use crate::{Fragment, FragmentKind, Paragraph, TextFragment};

/// A boundary point: UTF-16 units into a text node, or mirrored children into another node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct DomPosition {
    pub node: NodeId,
    pub offset: u32,
}

/// The node after `id` in tree order, skipping what is inside it.
pub(crate) fn after_subtree(document: &Document, id: NodeId) -> Option<NodeId> {
    successors(Some(id), |&each| document.parent(each))
        .find_map(|each| document.node(each)?.next_sibling)
}

/// Each node that begins within a range, or that a text boundary lies in, with the offsets covered.
pub(crate) fn nodes_in(
    document: &Document,
    start: DomPosition,
    end: DomPosition,
) -> impl Iterator<Item = (NodeId, Range<u32>)> + '_ {
    let child_at = |at: DomPosition| document.children(at.node).nth(at.offset as usize);
    let first = match document.text(start.node) {
        Some(_) => Some(start.node),
        None => child_at(start).or_else(|| after_subtree(document, start.node)),
    };
    let stop = child_at(end).or_else(|| after_subtree(document, end.node));
    let next =
        |&id: &NodeId| document.node(id)?.first_child.or_else(|| after_subtree(document, id));
    successors(first, next).take_while(move |&id| Some(id) != stop).map(move |id| {
        let from = if id == start.node { start.offset } else { 0 };
        (id, from..if id == end.node { end.offset } else { u32::MAX })
    })
}

/// The text that a DOM range covers, in a form that is quick to ask while painting.
#[derive(Default)]
pub struct Selection {
    texts: FxHashMap<NodeId, Range<u32>>,
}

impl Selection {
    /// Walks the range, whose start must not lie after its end.
    pub fn new(document: &Document, start: DomPosition, end: DomPosition) -> Self {
        let texts = nodes_in(document, start, end).filter(|(id, _)| document.text(*id).is_some());
        Self { texts: texts.collect() }
    }
}

impl TextFragment {
    /// How far from the left of its `rect` an offset in the paragraph's text lies.
    pub(crate) fn x_of(&self, offset: u32, rect: Rect) -> f32 {
        let offset = offset.clamp(self.range.start, self.range.end);
        let advance = match &self.shaped {
            _ if offset == self.range.start => 0.0,
            Some(shaped) if offset < self.range.end => {
                let before = self.shaped_range().start..(offset - self.base) as usize;
                let gaps = shaped.text.get(before.clone()).filter(|_| self.word_gap != 0.0);
                let gaps = gaps.map_or(0, |text| text.matches(rvst_text::is_justifiable).count());
                (shaped.width_of(before) + gaps as f32 * self.word_gap).min(rect.width)
            }
            _ => rect.width,
        };
        if self.rtl { rect.width - advance } else { advance }
    }

    /// The part of its `rect` that a range of the paragraph's text covers.
    pub(crate) fn rect_of(&self, range: Range<u32>, rect: Rect) -> Rect {
        let (from, to) = (self.x_of(range.start, rect), self.x_of(range.end, rect));
        Rect::new(rect.x + from.min(to), rect.y, (to - from).abs(), rect.height)
    }
}

impl Paragraph {
    pub(crate) fn piece_of(&self, node: NodeId) -> Option<u32> {
        self.pieces
            .iter()
            .position(|piece| piece.text_node() == Some(node))
            .map(|index| index as u32)
    }

    /// The offset in the paragraph's text of an offset in one of its pieces' nodes.
    pub(crate) fn text_offset(&self, piece: u32, offset: u32) -> u32 {
        let piece = &self.pieces[piece as usize];
        match &piece.kind {
            _ if offset == 0 => piece.range.start,
            PieceKind::Text { data, mode, .. } if offset != u32::MAX => {
                (piece.range.start + mode.to_text(data, offset)).min(piece.range.end)
            }
            _ => piece.range.end,
        }
    }

    /// The selected part of a fragment. The highlight spans its line's height at this `x` and `width`.
    pub fn selected_part(&self, fragment: &Fragment, selection: &Selection) -> Option<Rect> {
        let FragmentKind::Text(text) = &fragment.kind else { return None };
        let (piece, offsets) = (text.piece?, selection.texts.get(&self.node_of(text)?)?);
        let range = self.text_offset(piece, offsets.start)..self.text_offset(piece, offsets.end);
        let overlaps = range.start.max(text.range.start) < range.end.min(text.range.end);
        overlaps.then(|| text.rect_of(range, fragment.rect))
    }
}
