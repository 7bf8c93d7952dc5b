//! Ranges of the DOM, and the parts of fragments that they cover.

use std::iter::successors;
use std::ops::Range;

use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Rect};
use rvst_tree::Document;
use smallvec::SmallVec;

use crate::inline::PieceKind;
use crate::{BoxTree, Fragment, FragmentKind, Line, Paragraph, TextFragment};

/// The width of the mark for a selected line end, which is about that of a space.
const LINE_END_EMS: f32 = 0.3;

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

/// The nodes that DOM ranges cover, in a form that is quick to ask while painting.
#[derive(Default)]
pub struct Selection {
    /// For each node that has no children. An end of `u32::MAX` means that the range goes on.
    leaves: FxHashMap<NodeId, SmallVec<[Range<u32>; 1]>>,
}

impl Selection {
    /// Walks the ranges, none of which may start after its end.
    pub fn new(document: &Document, ranges: &[(DomPosition, DomPosition)]) -> Self {
        let mut selection = Self::default();
        for &(start, end) in ranges {
            let mut leaves = nodes_in(document, start, end)
                .filter(|(id, _)| document.children(*id).next().is_none())
                .peekable();
            while let Some((id, mut offsets)) = leaves.next() {
                // A range that ends with a node does not take in the line's end after it.
                if leaves.peek().is_none() && document.text(end.node).is_none() {
                    offsets.end = u32::MAX - 1;
                }
                selection.leaves.entry(id).or_default().push(offsets);
            }
        }
        selection
    }

    /// Whether it takes in an element that has no children, such as a picture.
    pub fn covers(&self, node: NodeId) -> bool {
        self.offsets_in(Some(node)).iter().any(|offsets| !offsets.is_empty())
    }

    fn offsets_in(&self, node: Option<NodeId>) -> &[Range<u32>] {
        node.and_then(|node| self.leaves.get(&node)).map_or(&[], |ranges| ranges)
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
                let gaps = gaps.map_or(0, |text| self.justify.count(text));
                (shaped.width_of(before) + gaps as f32 * self.word_gap).min(rect.width)
            }
            _ => rect.width,
        };
        if self.rtl { rect.width - advance } else { advance }
    }

    /// The characters that lie between two places along its `rect`, and their own rectangle.
    pub fn part_between(&self, rect: Rect, from: f32, to: f32) -> (Self, Rect) {
        let start = self.range.start;
        let ranges = self
            .text()
            .char_indices()
            .map(|(at, character)| start + at as u32..start + (at + character.len_utf8()) as u32);
        let mut inside =
            ranges.filter(|it| (from..=to).contains(&self.rect_of(it.clone(), rect).center().x));
        let first = inside.next().unwrap_or(start..start);
        let range = first.start..inside.next_back().map_or(first.end, |last| last.end);
        (Self { range: range.clone(), ..self.clone() }, self.rect_of(range, rect))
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

    pub(crate) fn is_break(&self, text: &TextFragment) -> bool {
        self.text().as_bytes().get(text.range.start as usize) == Some(&b'\n')
    }

    /// The selected parts of a fragment. A highlight spans its line's height at each `x` and `width`.
    pub fn selected_parts(&self, fragment: &Fragment, selection: &Selection) -> Vec<Rect> {
        let FragmentKind::Text(text) = &fragment.kind else { return Vec::new() };
        let part = |offsets: &Range<u32>| {
            let piece = text.piece?;
            let range =
                self.text_offset(piece, offsets.start)..self.text_offset(piece, offsets.end);
            let overlaps = range.start.max(text.range.start) < range.end.min(text.range.end);
            overlaps.then(|| text.rect_of(range, fragment.rect))
        };
        selection.offsets_in(self.node_of(text)).iter().filter_map(part).collect()
    }

    /// The mark that shows a line's end to be selected, if this fragment is the last on that line.
    pub fn selected_line_end(
        &self,
        tree: &BoxTree,
        line: &Line,
        fragment: &Fragment,
        selection: &Selection,
    ) -> Option<Rect> {
        let FragmentKind::Text(text) = &fragment.kind else { return None };
        let (piece, owner) = (text.piece?, &tree[fragment.owner]);
        let is_element = self.pieces[piece as usize].kind == PieceKind::LineBreak;
        let node = if is_element { Some(owner.node) } else { self.node_of(text) };
        let offsets = selection.offsets_in(node).first()?;
        let end = if self.is_break(text) { text.range.start } else { text.range.end };
        let goes_on = offsets.end == u32::MAX || self.text_offset(piece, offsets.end) > end;
        let follows = |other: &Fragment| match &other.kind {
            FragmentKind::Text(other) => {
                other.piece.is_some() && other.range.start > text.range.start
            }
            FragmentKind::Atomic => (other.rect.x > fragment.rect.x) != self.rtl,
            _ => false,
        };
        let is_selected = goes_on && self.text_offset(piece, offsets.start) <= end;
        (is_selected && !self.fragments_of(line).iter().any(follows)).then(|| {
            let width = (owner.style.font.font_size * LINE_END_EMS).round();
            let x = if self.rtl { line.rect.x - width } else { line.rect.right() };
            Rect { x, width, ..fragment.rect }
        })
    }
}
