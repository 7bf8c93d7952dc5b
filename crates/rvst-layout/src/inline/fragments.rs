//! Makes the fragments of a line whose leaves are in their visual order.

use rvst_core::{Point, Rect, Size};
use rvst_style::ComputedStyle;
use rvst_text::Justify;
use smallvec::SmallVec;

use super::align::LineMember;
use super::breaker::Ending;
use super::compose::{Leaf, LineBuilder, LineInput, justification};
use super::metrics::bullet;
use super::opportunities::hyphen_of;
use super::{Fragment, FragmentKind, ItemKind, Paragraph, PieceKind, TextFragment};
use crate::solve::{Flow, Solver};
use crate::units::{down, snap_up};
use crate::{BoxFlags, BoxId};

impl Solver<'_> {
    /// Walks the leaves from the left, opening and closing the fragments of the boxes around them.
    pub(super) fn emit(
        &mut self,
        flow: &Flow<'_>,
        paragraph: &mut Paragraph,
        draft: &mut LineBuilder,
        mut pen: Point,
        plan: &LineInput<'_>,
    ) {
        for (index, leaf) in draft.leaves.iter().enumerate() {
            let span = &mut draft.members[leaf.member].leaves;
            *span = (span.0.min(index), index);
        }
        for index in (1..draft.members.len()).rev() {
            let LineMember { parent, leaves, .. } = draft.members[index];
            let span = &mut draft.members[parent].leaves;
            *span = (span.0.min(leaves.0), span.1.max(leaves.1));
        }
        let last_text = draft
            .leaves
            .iter()
            .filter(|leaf| leaf.kind == ItemKind::Text)
            .map(|leaf| leaf.item)
            .max();
        let hyphenated = last_text.filter(|_| plan.end.ending == Ending::Hyphen);
        // Each open box, with the index of its fragment.
        let mut stack: SmallVec<[(usize, usize); 4]> = SmallVec::new();
        for (index, leaf) in draft.leaves.iter().enumerate() {
            let around = if leaf.kind == ItemKind::Atomic {
                draft.members[leaf.member].parent
            } else {
                leaf.member
            };
            let mut missing: SmallVec<[usize; 4]> = SmallVec::new();
            let mut wanted = around;
            // A parent's index is lower than its child's, so the two paths meet where they are equal.
            while wanted != stack.last().map_or(0, |top| top.0) {
                if let Some((member, fragment)) = stack.last().copied().filter(|top| top.0 > wanted)
                {
                    self.close_box(paragraph, &draft.members[member], fragment, index, &mut pen);
                    stack.pop();
                } else {
                    missing.push(wanted);
                    wanted = draft.members[wanted].parent;
                }
            }
            for &member in missing.iter().rev() {
                stack.push((member, paragraph.fragments.len()));
                self.open_box(paragraph, draft, member, index, &mut pen);
            }
            self.emit_leaf(flow, paragraph, draft, leaf, &mut pen);
            if hyphenated == Some(leaf.item) {
                let member = &draft.members[leaf.member];
                let style = self.tree[member.id].style.clone();
                let fragment = self.mark(
                    member.id,
                    hyphen_of(&style),
                    pen + member.offset + Point::new(0.0, member.baseline),
                );
                pen.x += fragment.rect.width;
                paragraph.fragments.push(fragment);
            }
        }
        while let Some((member, fragment)) = stack.pop() {
            self.close_box(
                paragraph,
                &draft.members[member],
                fragment,
                draft.leaves.len(),
                &mut pen,
            );
        }
    }

    fn open_box(
        &self,
        paragraph: &mut Paragraph,
        draft: &LineBuilder,
        member: usize,
        leaf: usize,
        pen: &mut Point,
    ) {
        let own = &draft.members[member];
        let left_edge =
            own.leaves.0 == leaf && if self.tree[own.id].is_rtl() { own.closes } else { own.opens };
        pen.x += if left_edge { own.margin.left } else { 0.0 };
        let top = own.baseline - own.font.ascent - own.edges.top;
        let height = own.font.ascent + own.font.descent + down(own.edges);
        let (top, height) = if draft.is_visible { (top, height) } else { (0.0, 0.0) };
        let rect = Rect::new(0.0, top, 0.0, height).translate(*pen + own.offset);
        paragraph.fragments.push(Fragment {
            owner: own.id,
            rect,
            kind: FragmentKind::InlineBox { left_edge, right_edge: false },
        });
        pen.x += if left_edge { own.edges.left } else { 0.0 };
    }

    /// `next` is the first leaf that lies to the right of the fragment.
    fn close_box(
        &self,
        paragraph: &mut Paragraph,
        own: &LineMember,
        fragment: usize,
        next: usize,
        pen: &mut Point,
    ) {
        let has_edge =
            own.leaves.1 < next && if self.tree[own.id].is_rtl() { own.opens } else { own.closes };
        pen.x += if has_edge { own.edges.right } else { 0.0 };
        let fragment = &mut paragraph.fragments[fragment];
        fragment.rect.width = (pen.x + own.offset.x - fragment.rect.x).max(0.0);
        if let FragmentKind::InlineBox { right_edge, .. } = &mut fragment.kind {
            *right_edge = has_edge;
        }
        pen.x += if has_edge { own.margin.right } else { 0.0 };
    }

    fn emit_leaf(
        &mut self,
        flow: &Flow<'_>,
        paragraph: &mut Paragraph,
        draft: &LineBuilder,
        leaf: &Leaf,
        pen: &mut Point,
    ) {
        let (item, member) = (&paragraph.items[leaf.item], &draft.members[leaf.member]);
        let (owner, rtl) = (paragraph.owner_of(item), leaf.level % 2 == 1);
        let width = leaf.width + leaf.gaps as f32 * draft.word_gap;
        let at = *pen + member.offset + Point::new(0.0, member.baseline);
        let (rect, kind) = match (leaf.kind, &paragraph.pieces[item.piece as usize].kind) {
            (ItemKind::Text, _) if leaf.range.is_empty() => return,
            (ItemKind::Text | ItemKind::Tab | ItemKind::Break, _) => {
                let (shaped, range, ascent) =
                    (item.shaped.clone(), leaf.range.clone(), member.font.ascent);
                let text = TextFragment {
                    ascent: member.ascent,
                    shaped,
                    range,
                    base: item.base,
                    piece: Some(item.piece),
                    word_gap: draft.word_gap,
                    justify: justification(&self.tree[owner].style),
                    rtl,
                };
                (
                    Rect::new(0.0, -ascent, width, ascent + member.font.descent),
                    FragmentKind::Text(text),
                )
            }
            (ItemKind::Atomic, _) => {
                let rect = Rect {
                    x: member.margin.left,
                    y: member.margin.top - member.extent.above,
                    ..self.tree[owner].rect
                };
                self.place(owner, rect.origin() + at);
                (rect, FragmentKind::Atomic)
            }
            (_, &PieceKind::Symbol(symbol)) => {
                let own = &self.tree[owner];
                let shape =
                    bullet(symbol, &own.style, &member.font, own.is(BoxFlags::OUTSIDE_MARKER)).1;
                (
                    Rect { x: if own.is_rtl() { width - shape.right() } else { shape.x }, ..shape },
                    FragmentKind::Symbol(symbol),
                )
            }
            (ItemKind::OutOfFlow, _) => {
                let follows_content = draft.leaves.iter().any(|each| {
                    each.item < leaf.item && (each.width > 0.0 || each.kind == ItemKind::Atomic)
                });
                let below = if follows_content { draft.height } else { 0.0 };
                let area = match self.tree[owner].style.original_display.is_inline_level() {
                    true => Rect::new(
                        pen.x,
                        pen.y,
                        0.0,
                        if draft.is_visible { draft.height } else { 0.0 },
                    ),
                    false => Rect::new(flow.left, pen.y + below, flow.basis.width, 0.0),
                };
                self.tree[owner].rare_mut().static_position = area.translate(member.offset);
                self.tree[owner].rare_mut().static_is_reversed = area.width == 0.0
                    && rtl != self.tree[self.tree[owner].parent.unwrap_or(flow.id)].is_rtl();
                return;
            }
            _ => return,
        };
        paragraph.fragments.push(Fragment { owner, rect: rect.translate(at), kind });
        pen.x += width;
        if leaf.kind == ItemKind::Text {
            self.emphasize(paragraph, &member.font);
        }
    }

    /// A hyphen or an ellipsis in a box's font, which begins at a point on the baseline.
    pub(super) fn mark(&mut self, owner: BoxId, text: &str, at: Point) -> Fragment {
        let style = self.tree[owner].style.clone();
        let (size, text) = self.text_mark(&style, text);
        let rect =
            Rect::new(at.x, at.y - self.line_metrics(&style).ascent, size.width, size.height);
        Fragment { owner, rect, kind: FragmentKind::Text(text) }
    }

    /// Shapes text that is no part of the paragraph's own.
    pub(super) fn text_mark(&mut self, style: &ComputedStyle, text: &str) -> (Size, TextFragment) {
        let font = self.font(style);
        let (shaped, ascent) = (self.text.shape(&font, text, false), font.metrics.ascent);
        let size = Size::new(snap_up(shaped.width()), ascent + font.metrics.descent);
        let text = TextFragment {
            ascent,
            shaped: Some(shaped),
            range: 0..text.len() as u32,
            base: 0,
            piece: None,
            word_gap: 0.0,
            justify: Justify::None,
            rtl: false,
        };
        (size, text)
    }
}
