//! The advances of items that are not text, and the intrinsic widths of a paragraph.

use rvst_style::values::{BoxDecorationBreak, LengthOrNumber};
use smallvec::SmallVec;

use super::breaker::{Advance, Breaker, LineEnd, Position, may_hang, spaces_hang};
use super::metrics::bullet;
use super::opportunities::{find_breaks, hyphen_of, wraps};
use super::{ItemKind, Paragraph, PieceKind};
use crate::solve::Solver;
use crate::tree::Widths;
use crate::units::{across, resolve, snap, snap_up};
use crate::{BoxFlags, BoxId};

pub(super) type Advances = SmallVec<[Advance; 4]>;

/// What the search for a line's end needs besides the paragraph.
pub(super) struct Measures {
    pub block: BoxId,
    pub advances: Advances,
    pub hyphen: f32,
    pub has_clones: bool,
    pub is_minimum: bool,
}

/// The start edges and the end edges that `box-decoration-break` repeats at a break before an item.
fn cloned_edges(
    tree: &crate::BoxTree,
    paragraph: &Paragraph,
    measures: &Measures,
    before: usize,
) -> (f32, f32) {
    let items = paragraph.items.iter().zip(&measures.advances).take(before);
    items.fold((0.0, 0.0), |(start, end), (item, edge)| match item.kind {
        _ if tree[paragraph.owner_of(item)].style.boxes.box_decoration_break
            != BoxDecorationBreak::Clone =>
        {
            (start, end)
        }
        ItemKind::Open => (start + edge.width, end + edge.extra),
        ItemKind::Close => (start - edge.extra, end - edge.width),
        _ => (start, end),
    })
}

impl Solver<'_> {
    /// Measures edges, tabs and bullets. The advances of atomic boxes are left to the caller.
    pub(super) fn measures(&mut self, block: BoxId, paragraph: &Paragraph, basis: f32) -> Measures {
        let mut has_clones = false;
        let advances = paragraph.items.iter().map(|item| {
            let owner = paragraph.owner_of(item);
            let width = match (item.kind, &paragraph.pieces[item.piece as usize].kind) {
                (ItemKind::Open | ItemKind::Close, _) => {
                    let (frame, margin) =
                        (self.frame(owner, basis), self.fixed_margins(owner, basis));
                    let width = match (item.kind == ItemKind::Open) != self.tree[owner].is_rtl() {
                        true => margin.left + frame.border.left + frame.padding.left,
                        false => margin.right + frame.border.right + frame.padding.right,
                    };
                    has_clones |= self.tree[owner].style.boxes.box_decoration_break
                        == BoxDecorationBreak::Clone;
                    return Advance { width, extra: across(margin) + frame.across - width };
                }
                (ItemKind::Tab, _) => return self.tab_stops(block, owner),
                (_, &PieceKind::Symbol(symbol)) => {
                    let style = self.tree[owner].style.clone();
                    bullet(
                        symbol,
                        &style,
                        &self.font(&style).metrics,
                        self.tree[owner].is(BoxFlags::OUTSIDE_MARKER),
                    )
                    .0
                }
                _ => 0.0,
            };
            Advance { width, extra: 0.0 }
        });
        let advances = advances.collect();
        let hyphen = paragraph.text().find('\u{AD}').map_or(0.0, |at| {
            let piece = paragraph.pieces.iter().find(|piece| piece.range.end as usize > at);
            let owner = piece.map_or(block, |piece| piece.owner);
            let style = self.tree[owner].style.clone();
            snap_up(self.advance_of(owner, hyphen_of(&style)))
        });
        Measures { block, advances, hyphen, has_clones, is_minimum: false }
    }

    fn advance_of(&mut self, id: BoxId, text: &str) -> f32 {
        let style = self.tree[id].style.clone();
        let font = self.font(&style);
        self.text.shape(&font, text, false).width()
    }

    fn tab_stops(&mut self, block: BoxId, owner: BoxId) -> Advance {
        let space = self.advance_of(block, " ");
        let width = match self.tree[owner].style.text.tab_size {
            LengthOrNumber::Length(length) => length,
            LengthOrNumber::Number(count) => count * space,
        };
        Advance { width: snap(width), extra: space / 2.0 }
    }

    /// Where the line that begins at `start` ends. Opportunities are found once one is needed.
    pub(super) fn break_line(
        &mut self,
        paragraph: &mut Paragraph,
        measures: &Measures,
        start: Position,
        room: f32,
        indent: f32,
    ) -> LineEnd {
        if !measures.has_clones {
            return self.find_end(paragraph, measures, start, room, indent);
        }
        let indent = indent + cloned_edges(self.tree, paragraph, measures, start.item).0;
        let end = self.find_end(paragraph, measures, start, room, indent);
        // As in Chromium, the edges that end a line take room but do not make it wrap.
        LineEnd {
            width: end.width + cloned_edges(self.tree, paragraph, measures, end.next.item).1,
            ..end
        }
    }

    fn find_end(
        &mut self,
        paragraph: &mut Paragraph,
        measures: &Measures,
        start: Position,
        room: f32,
        indent: f32,
    ) -> LineEnd {
        let Measures { block, ref advances, hyphen, is_minimum, .. } = *measures;

        let tree = &*self.tree;
        let search = |paragraph: &Paragraph| {
            Breaker { tree, paragraph, advances, hyphen, is_minimum }.next_line(start, room, indent)
        };
        let end = search(paragraph);
        if end.width <= room || paragraph.breaks.is_some() {
            return end;
        }
        let may_wrap = wraps(&tree[block].style)
            || paragraph.pieces.iter().any(|piece| wraps(&tree[piece.owner].style));
        paragraph.breaks = Some(if may_wrap {
            find_breaks(tree, block, paragraph, &mut self.scratch.segmenter)
        } else {
            Box::default()
        });
        search(paragraph)
    }

    /// `text-indent`, which an anonymous block has only if it holds its parent's first line.
    pub(crate) fn indent(&self, block: BoxId, basis: f32) -> f32 {
        let own = &self.tree[block];
        if own.style.text.text_indent.is_zero() {
            return 0.0;
        }
        let is_first =
            || own.parent.is_some_and(|parent| self.tree[parent].children.first() == Some(&block));
        let applies = !own.is(BoxFlags::ANONYMOUS) || own.is(BoxFlags::ITEM) || is_first();
        if applies { resolve(&own.style.text.text_indent, basis) } else { 0.0 }
    }

    pub(crate) fn paragraph_widths(&mut self, block: BoxId, percent_basis: Option<f32>) -> Widths {
        let Some(mut paragraph) = self.tree[block].paragraph.take() else {
            return Widths::default();
        };
        self.prepare(block, &mut paragraph);
        let widths = (self.label_widths(block, &paragraph))
            .unwrap_or_else(|| self.widths_of_lines(block, &mut paragraph, percent_basis));
        self.tree[block].paragraph = Some(paragraph);
        widths
    }

    fn widths_of_lines(
        &mut self,
        block: BoxId,
        paragraph: &mut Paragraph,
        percent_basis: Option<f32>,
    ) -> Widths {
        let mut narrow = Measures { is_minimum: true, ..self.measures(block, paragraph, 0.0) };
        let mut wide = Measures { advances: narrow.advances.clone(), is_minimum: false, ..narrow };
        let mut widths = Widths::default();
        for (index, item) in paragraph.items.iter().enumerate() {
            if matches!(item.kind, ItemKind::Atomic | ItemKind::Float | ItemKind::Block)
                && !self.tree.is_spanner(paragraph.owner_of(item))
            {
                let own = self.contribution(paragraph.owner_of(item), percent_basis);
                (narrow.advances[index].width, wide.advances[index].width) = (own.min, own.max);
                if item.kind != ItemKind::Atomic {
                    widths.include(own);
                }
            }
        }
        let min = self.widest_line(paragraph, &narrow, 0.0);
        let max = self.widest_line(paragraph, &wide, f32::INFINITY);
        widths.include(Widths { min, max });
        widths
    }

    fn widest_line(&mut self, paragraph: &mut Paragraph, measures: &Measures, room: f32) -> f32 {
        let (mut start, mut indent, mut widest) =
            (Position::default(), self.indent(measures.block, 0.0), 0.0f32);
        let mut usual = self.begin_first_line(measures.block, paragraph);
        while let Some(item) = paragraph.items.get(start.item) {
            if item.kind == ItemKind::Block {
                start = Position { item: start.item + 1, offset: 0 };
                continue;
            }
            let end =
                self.break_line(paragraph, measures, start, room, std::mem::take(&mut indent));
            let mut width = end.width;
            if !measures.is_minimum {
                let floats = (start.item..end.next.item)
                    .filter(|&index| paragraph.items[index].kind == ItemKind::Float);
                width += floats.map(|index| measures.advances[index].width).sum::<f32>();
                width += self.kept_spaces(paragraph, start.item..end.next.item);
            }
            (widest, start) = (widest.max(width), end.next);
            self.end_first_line(measures.block, paragraph, usual.take());
        }
        self.end_first_line(measures.block, paragraph, usual);
        widest
    }

    /// The preserved spaces at the end of a line that is not wrapped, which count as content.
    fn kept_spaces(&self, paragraph: &Paragraph, items: std::ops::Range<usize>) -> f32 {
        let is_content =
            |item: &&super::Item| matches!(item.kind, ItemKind::Text | ItemKind::Atomic);
        let Some(item) = paragraph.items[items].iter().rfind(is_content) else { return 0.0 };
        let style = &self.tree[paragraph.owner_of(item)].style;
        let text = &paragraph.text()[item.range.start as usize..item.range.end as usize];
        let kept = if super::collapses_spaces(style) { text.trim_end_matches(' ') } else { text };
        if !spaces_hang(style) || !kept.ends_with(may_hang) {
            return 0.0;
        }
        let width =
            |text: &str| item.width_of(item.range.start..item.range.start + text.len() as u32);
        width(kept) - width(kept.trim_end_matches(may_hang))
    }
}
