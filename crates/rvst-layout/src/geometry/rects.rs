//! The rectangles that the measuring APIs report, in the viewport's coordinates.

use std::ops::Range;

use rvst_core::{NodeId, Point, Rect};

use super::transform_rect;
use crate::inline::PieceKind;
use crate::tree::Role;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, FragmentKind};

/// The bounds of rectangles, leaving out those without extent unless there are no others.
fn bounds(rects: &[Rect]) -> Option<Rect> {
    let solid = rects.iter().copied().filter(|rect| !rect.is_empty());
    solid.reduce(Rect::union).or(rects.first().copied())
}

impl BoxTree {
    /// The corner of an inline box in the coordinates of its paragraph.
    pub(crate) fn origin_in_paragraph(&self, inline: BoxId) -> Point {
        let inlines = self.ancestry(inline).take_while(|&each| self[each].kind == BoxKind::Inline);
        inlines.fold(Point::ZERO, |sum, each| sum + self[each].rect.origin())
    }

    /// The fragments of an inline box, relative to its own corner.
    pub(crate) fn inline_rects(&self, id: BoxId) -> Vec<Rect> {
        let own = &self[id];
        let block = &self[self.block_around(id)];
        let Some(paragraph) = &block.paragraph else { return Vec::new() };
        let origin = self.origin_in_paragraph(id);
        let mut rects = Vec::new();
        let bounds = block.flow_rect(own.border_box().translate(origin));
        for line in paragraph.lines_between(bounds.y, bounds.bottom()) {
            for fragment in paragraph.fragments_of(line) {
                let other = &self[fragment.owner];
                match fragment.kind {
                    FragmentKind::InlineBox { .. } if fragment.owner == id => {
                        rects.push(fragment.rect)
                    }
                    FragmentKind::Text(_)
                        if fragment.owner == id && own.role == Role::LineBreak =>
                    {
                        rects.push(fragment.rect)
                    }
                    FragmentKind::Atomic
                        if !other.style.boxes.display.is_inline_level()
                            && self.ancestry(fragment.owner).any(|each| each == id) =>
                    {
                        rects.push(line.rect);
                    }
                    _ => {}
                }
            }
        }
        rects
            .into_iter()
            .map(|rect| block.physical_rect(rect).translate(Point::ZERO - origin))
            .collect()
    }

    /// The containing block that an inline box makes: from its first fragment to its last.
    pub(crate) fn inline_containing_rect(&self, id: BoxId) -> Rect {
        let own = &self[id];
        let mut rects: Vec<_> =
            self.inline_rects(id).into_iter().map(|it| own.flow_rect(it)).collect();
        rects.retain(|rect| rect.height > 0.0);
        // Text that runs both ways may part the box on one line.
        let on_line =
            |end: &Rect| rects.iter().copied().filter(|it| it.y == end.y).reduce(Rect::union);
        let (Some(first), Some(last)) =
            (rects.first().and_then(on_line), rects.last().and_then(on_line))
        else {
            return own.padding_box();
        };
        let (left, right) = if own.is_rtl() {
            (last.x.min(first.right()), first.right())
        } else {
            (first.x, last.right())
        };
        own.physical_rect(Rect::from_edges(left, first.y, right, last.bottom())).inset(own.border)
    }

    /// What `getClientRects` gives for a box.
    pub fn client_rects(&self, id: BoxId) -> Vec<Rect> {
        let own = &self[id];
        let rects = match own.column_parts() {
            _ if own.kind == BoxKind::Inline => self.inline_rects(id),
            [] => vec![own.border_box()],
            parts => parts.iter().map(|part| part.shown).collect(),
        };
        let projection = self.projection_to(id, BoxId::ROOT);
        rects.into_iter().map(|rect| super::project_rect(projection, rect)).collect()
    }

    /// What `getBoundingClientRect` gives for an element; none if it has no box.
    pub fn bounding_rect(&self, element: NodeId) -> Option<Rect> {
        let id = self.box_of(element)?;
        Some(self.rect_in_viewport(id, self[id].border_box()))
    }

    /// The rectangles of a range of a text node, in UTF-16 units: one for each line or direction.
    pub fn text_rects(&self, node: NodeId, range: Range<u32>) -> Vec<Rect> {
        let Some(block) = self.block_of_text(node) else { return Vec::new() };
        let Some(paragraph) = &self[block].paragraph else { return Vec::new() };
        let Some(piece) = paragraph.piece_of(node) else { return Vec::new() };
        let wanted =
            paragraph.text_offset(piece, range.start)..paragraph.text_offset(piece, range.end);
        let first = paragraph.lines.partition_point(|line| line.text.end < wanted.start);
        let lines =
            paragraph.lines[first..].iter().take_while(|line| line.text.start <= wanted.end);
        let transform = self.lines_to_viewport(block);
        let mut rects = Vec::from_iter(self.first_letter_rect(block, piece, &range));
        for line in lines {
            let mut last: Option<(Rect, u32, bool)> = None;
            for fragment in paragraph.fragments_of(line) {
                let (FragmentKind::Text(text) | FragmentKind::Elided(text)) = &fragment.kind else {
                    continue;
                };
                let (start, end) =
                    (wanted.start.max(text.range.start), wanted.end.min(text.range.end));
                let is_touched = start < end || (start == end && range.start == range.end);
                if text.piece != Some(piece) || !is_touched {
                    continue;
                }
                let rect = text.rect_of(start..end, fragment.rect);
                // What an ellipsis hides is measured with the text before it.
                let joins = |&(_, at, rtl): &(Rect, u32, bool)| {
                    matches!(fragment.kind, FragmentKind::Elided(_))
                        && at == start
                        && rtl == text.rtl
                };
                let rect = last.filter(joins).map_or(rect, |(before, ..)| {
                    rects.pop();
                    before.union(rect)
                });
                rects.push(transform_rect(transform, rect));
                last = Some((rect, end, text.rtl));
            }
        }
        rects
    }

    /// Where `::first-letter` shows the start of a text, if a range takes that in.
    fn first_letter_rect(&self, block: BoxId, piece: u32, range: &Range<u32>) -> Option<Rect> {
        let pieces = &self[block].paragraph.as_ref()?.pieces;
        let PieceKind::Text { data, mode, .. } = &pieces[piece as usize].kind else { return None };
        let end = data.get(..mode.skipped as usize)?.encode_utf16().count() as u32;
        (range.start < end.min(range.end)).then_some(())?;
        let letter = pieces[piece as usize - 1].owner;
        let holder = self.block_around(letter);
        let is_letter =
            |it: &&crate::Fragment| it.owner == letter && matches!(it.kind, FragmentKind::Text(_));
        let fragment = self[holder].paragraph.as_ref()?.fragments.iter().find(is_letter)?;
        Some(transform_rect(self.lines_to_viewport(holder), fragment.rect))
    }

    /// The bounds of all the text of a text node.
    pub fn text_bounds(&self, node: NodeId) -> Option<Rect> {
        bounds(&self.text_rects(node, 0..u32::MAX))
    }

    /// A rectangle of the viewport, cut by every box that clips `id`, up to but without `root`.
    /// None if nothing of it is left, not even an edge.
    pub fn clip_to_containers(&self, id: BoxId, mut rect: Rect, root: BoxId) -> Option<Rect> {
        for each in self.containers(id).take_while(|&each| each != root) {
            let own = &self[each];
            if !own.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
                continue;
            }
            let clip = transform_rect(self.to_viewport(each), own.padding_box());
            let (mut left, mut top, mut right, mut bottom) =
                (rect.x, rect.y, rect.right(), rect.bottom());
            if own.is(BoxFlags::CLIPS_X) {
                (left, right) = (left.max(clip.x), right.min(clip.right()));
            }
            if own.is(BoxFlags::CLIPS_Y) {
                (top, bottom) = (top.max(clip.y), bottom.min(clip.bottom()));
            }
            if left > right || top > bottom {
                return None;
            }
            rect = Rect::from_edges(left, top, right, bottom);
        }
        Some(rect)
    }
}
