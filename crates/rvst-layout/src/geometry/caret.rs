//! Between positions in the document and places on its lines, for carets and selecting.

use rvst_core::{NodeId, Point, Rect};
use rvst_tree::Document;

use super::DomPosition;
use crate::LayoutBox;
use crate::inline::{PieceKind, alignment_share};
use crate::tree::{Role, State};
use crate::{
    BoxFlags, BoxId, BoxKind, BoxTree, Fragment, FragmentKind, Line, Paragraph, TextFragment,
};

/// A position, and which side it is on where a line wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caret {
    /// The place in the document.
    pub position: DomPosition,
    /// Whether it goes with what precedes it, where a line wraps or the direction changes.
    pub upstream: bool,
}

/// How far a coordinate lies outside a stretch.
fn distance(at: f32, start: f32, length: f32) -> f32 {
    (start - at).max(at - start - length).max(0.0)
}

pub(super) fn beside(document: &Document, node: NodeId, is_after: bool) -> Option<Caret> {
    let parent = document.parent(node)?;
    let offset =
        document.children(parent).position(|child| child == node)? as u32 + u32::from(is_after);
    Some(Caret { position: DomPosition { node: parent, offset }, upstream: is_after })
}

impl Paragraph {
    fn texts_of<'a>(
        &'a self,
        line: &Line,
    ) -> impl Iterator<Item = (&'a Fragment, &'a TextFragment)> + use<'a> {
        self.fragments_of(line).iter().filter_map(|fragment| match &fragment.kind {
            FragmentKind::Text(text) | FragmentKind::Elided(text) if text.piece.is_some() => {
                Some((fragment, text))
            }
            _ => None,
        })
    }

    pub(super) fn line_at(&self, offset: u32, upstream: bool) -> Option<&Line> {
        let follows_break =
            self.text().as_bytes().get((offset as usize).wrapping_sub(1)) == Some(&b'\n');
        let upstream = upstream && !follows_break;
        let index = self.lines.partition_point(|line| {
            if upstream { line.text.end < offset } else { line.text.end <= offset }
        });
        self.lines.get(index).or(self.lines.last())
    }

    /// The index of the first line that does not end above a point.
    pub(super) fn line_near(&self, point: Point) -> usize {
        match self.is_in_columns {
            true => nearest_line_in_columns(&self.lines, point),
            false => self.lines.partition_point(|line| line.rect.bottom() <= point.y),
        }
    }

    /// The caret at an offset in the text, in the font of `piece` where it is between two.
    fn caret_at(&self, offset: u32, piece: u32, upstream: bool) -> Option<Rect> {
        let line = self.line_at(offset, upstream)?;
        let rank = |text: &TextFragment| {
            (
                text.range.start.saturating_sub(offset).max(offset.saturating_sub(text.range.end)),
                text.piece != Some(piece),
                // Where the direction changes, one offset has two places.
                offset == if upstream { text.range.start } else { text.range.end },
            )
        };
        let (fragment, text) = self.texts_of(line).min_by_key(|(_, text)| rank(text))?;
        Some(Rect {
            x: fragment.rect.x + text.x_of(offset, fragment.rect),
            width: 0.0,
            ..fragment.rect
        })
    }

    /// The offset in the paragraph's text that is nearest to `x` in a fragment.
    pub(super) fn offset_at(&self, fragment: &Fragment, text: &TextFragment, x: f32) -> u32 {
        let whole = &self.text()[text.range.start as usize..text.range.end as usize];
        if whole == "\n" {
            return text.range.start;
        }
        let advance = |x: f32| if text.rtl { fragment.rect.width - x } else { x };
        let wanted = advance(x - fragment.rect.x);
        let advance_to =
            |at: usize| advance(text.x_of(text.range.start + at as u32, fragment.rect));
        let mut at = 0;
        while at < whole.len() {
            let next = rvst_text::grapheme_boundary(whole, at, true);
            if wanted < (advance_to(at) + advance_to(next)) / 2.0 {
                break;
            }
            at = next;
        }
        text.range.start + at as u32
    }
}

/// A column ends where the next line lies no lower.
fn nearest_line_in_columns(lines: &[Line], point: Point) -> usize {
    let mut first = 0;
    let columns = lines.chunk_by(|line, next| next.rect.y > line.rect.y).map(|column| {
        let bounds = column.iter().map(|line| line.rect).reduce(Rect::union).unwrap_or_default();
        let within = column.partition_point(|line| line.rect.bottom() <= point.y);
        let index = first + within.min(column.len() - 1);
        first += column.len();
        (distance(point.x, bounds.x, bounds.width), index)
    });
    columns.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
}

impl LayoutBox {
    /// Its `rect`, or the part of that in the column that is nearest to a point beside it.
    fn part_near(&self, parent: &Self, point: Point) -> Rect {
        let parts = self.column_parts().iter().map(|part| part.shown.translate(self.rect.origin()));
        let away = |part: &Rect| distance(point.x, part.x, part.width);
        parts
            .map(|part| parent.flow_rect(part))
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .unwrap_or(parent.flow_rect(self.rect))
    }
}

impl BoxTree {
    /// Where a caret is drawn: a block, and a rectangle without width in the coordinates of its lines.
    pub fn caret_rect(
        &self,
        document: &Document,
        position: DomPosition,
        upstream: bool,
    ) -> Option<(BoxId, Rect)> {
        let DomPosition { node, offset } = position;
        if let Some(block) = self.block_of_text(node) {
            let paragraph = self[block].paragraph.as_ref()?;
            let piece = paragraph.piece_of(node)?;
            let rect = paragraph.caret_at(paragraph.text_offset(piece, offset), piece, upstream);
            return Some((block, rect.unwrap_or_else(|| self.caret_in_empty(block))));
        }
        if document.text(node).is_some() {
            return self.caret_rect(document, beside(document, node, false)?.position, upstream);
        }
        let children: Vec<NodeId> = document.children(node).collect();
        let is_atomic =
            |child: &&NodeId| self.box_of(**child).is_some_and(|id| self[id].is(BoxFlags::ATOMIC));
        let (before, after) = children.split_at((offset as usize).min(children.len()));
        let at_next = || after.iter().find_map(|&next| self.caret_at_edge(document, next, false));
        let at_previous = || {
            before.iter().rev().find_map(|&previous| self.caret_at_edge(document, previous, true))
        };
        // The place after a picture is on its line, even if a block or a wrap follows.
        let is_block = |&next: &NodeId| {
            self.box_of(next).is_some_and(|id| self.block_around(id) == id && !is_atomic(&&next))
        };
        let stays = before.last().filter(is_atomic).is_some()
            && (upstream || after.first().is_some_and(is_block));
        stays.then(at_previous).flatten().or_else(at_next).or_else(at_previous).or_else(|| {
            let block = self.block_around(self.box_of(node)?);
            Some((block, self.caret_in_empty(block)))
        })
    }

    fn caret_at_edge(
        &self,
        document: &Document,
        node: NodeId,
        is_end: bool,
    ) -> Option<(BoxId, Rect)> {
        let inside = DomPosition { node, offset: if is_end { u32::MAX } else { 0 } };
        if document.text(node).is_some() {
            return self
                .block_of_text(node)
                .and_then(|_| self.caret_rect(document, inside, is_end));
        }
        let id = self.box_of(node)?;
        let own = &self[id];
        if own.role != Role::LineBreak && own.kind != BoxKind::Replaced && !own.is(BoxFlags::ATOMIC)
        {
            return self.caret_rect(document, inside, is_end);
        }
        let block = self.block_around(own.container);
        let rect =
            self[block].flow_rect(own.rect.translate(self.origin_in_paragraph(own.container)));
        Some((
            block,
            Rect {
                x: if is_end != own.is_rtl() { rect.right() } else { rect.x },
                width: 0.0,
                ..rect
            },
        ))
    }

    fn caret_in_empty(&self, block: BoxId) -> Rect {
        let own = &self[block];
        let (content, height) =
            (own.flow_rect(own.content_box()), (own.style.font.font_size * 1.17).round());
        let y = content.y + ((own.style.line_height().unwrap_or(height) - height) / 2.0).floor();
        let x = content.x
            + (content.width - 1.0).max(0.0) * alignment_share(&own.style, own.is_rtl(), true);
        Rect::new(x, y, 0.0, height)
    }

    pub(super) fn caret_in(
        &self,
        document: &Document,
        paragraph: &Paragraph,
        line: &Line,
        text: &TextFragment,
        offset: u32,
    ) -> Option<Caret> {
        let piece = &paragraph.pieces[text.piece? as usize];
        match &piece.kind {
            PieceKind::Text { node: Some(node), data, mode } => {
                let position = DomPosition {
                    node: *node,
                    offset: mode.to_data(data, offset - piece.range.start),
                };
                Some(Caret { position, upstream: offset == line.text.end })
            }
            PieceKind::LineBreak => beside(document, self[piece.owner].node, false),
            _ => None,
        }
    }

    /// The position in a box that is nearest to a point of the viewport.
    pub fn position_at(&self, document: &Document, within: BoxId, point: Point) -> Option<Caret> {
        let block = self.block_around(within);
        let local = self.lines_to_viewport(block).inverse()
            * peniko::kurbo::Point::new(f64::from(point.x), f64::from(point.y));
        let local = Point::new(local.x as f32, local.y as f32);
        let own = &self[block];
        if let Some(paragraph) = &own.paragraph {
            let (above, rest) = paragraph.lines.split_at(paragraph.line_near(local));
            return rest
                .iter()
                .chain(above.iter().rev())
                .find_map(|line| self.position_on(document, paragraph, line, local.x, point));
        }
        let is_candidate = |child: &&BoxId| {
            self[**child].pseudo.is_none() && !self[**child].is(BoxFlags::OUT_OF_FLOW)
        };
        let mut children: Vec<BoxId> = own.children.iter().filter(is_candidate).copied().collect();
        let has_columns = own.has(State::HAS_COLUMNS) || !own.column_parts().is_empty();
        let away = |child: BoxId| {
            let Rect { x, y, width, height } = self[child].part_near(own, local);
            let (across, down) = (distance(local.x, x, width), distance(local.y, y, height));
            if has_columns { (across, down) } else { (down, across) }
        };
        children
            .sort_by(|&a, &b| away(a).partial_cmp(&away(b)).unwrap_or(std::cmp::Ordering::Equal));
        let inside = children.into_iter().find_map(|child| match self[child].kind {
            BoxKind::Replaced => beside(
                document,
                self[child].node,
                local.x > own.flow_rect(self[child].rect).center().x,
            ),
            _ => self.position_at(document, child, point),
        });
        let is_empty = own.children.is_empty() && own.is_principal() && own.rect.height > 0.0;
        inside.or(is_empty.then_some(Caret {
            position: DomPosition { node: own.node, offset: 0 },
            upstream: false,
        }))
    }

    fn position_on(
        &self,
        document: &Document,
        paragraph: &Paragraph,
        line: &Line,
        x: f32,
        point: Point,
    ) -> Option<Caret> {
        let is_candidate = |fragment: &&Fragment| match &fragment.kind {
            FragmentKind::Text(text) => {
                paragraph.node_of(text).is_some() || self[fragment.owner].role == Role::LineBreak
            }
            FragmentKind::Atomic => self[fragment.owner].is_principal(),
            _ => false,
        };
        let away = |fragment: &Fragment| distance(x, fragment.rect.x, fragment.rect.width);
        let nearest = paragraph
            .fragments_of(line)
            .iter()
            .filter(is_candidate)
            .min_by(|a, b| away(a).total_cmp(&away(b)))?;
        if let FragmentKind::Text(text) = &nearest.kind {
            return self.caret_in(
                document,
                paragraph,
                line,
                text,
                paragraph.offset_at(nearest, text, x),
            );
        }
        let own = &self[nearest.owner];
        let is_opaque =
            own.kind == BoxKind::Replaced || (own.role.is_control() && own.role != Role::Button);
        let inside =
            if is_opaque { None } else { self.position_at(document, nearest.owner, point) };
        inside
            .or_else(|| beside(document, own.node, (x > nearest.rect.center().x) != paragraph.rtl))
    }
}
