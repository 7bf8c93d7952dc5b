//! Composes one line from its items: trimmed, aligned and reordered.
//!
//! <https://drafts.csswg.org/css-text-3/#white-space-phase-2>

use std::ops::Range;

use rvst_core::{Point, Rect, Sides};
use rvst_style::ComputedStyle;
use rvst_style::values::{BoxDecorationBreak, TextAlign, TextAlignLast, TextJustify};
use rvst_text::{Justify, visual_order};
use smallvec::SmallVec;

use super::align::{LineMember, align};
use super::breaker::{Advance, Ending, LineEnd, Position, may_hang, spaces_hang};
use super::emphasis::emphasis_extent;
use super::metrics::{Extent, strut};
use super::{ItemKind, Line, Paragraph, collapses_spaces};
use crate::BoxId;
use crate::solve::{Flow, Solver};
use crate::units::{down, snap};

/// What is known of a line before it is composed.
pub(super) struct LineInput<'a> {
    pub start: Position,
    pub end: LineEnd,
    /// The room between floats; it has no height.
    pub room: Rect,
    pub indent: f32,
    pub advances: &'a [Advance],
    /// The inline boxes that are open at its start, outermost first. Composing updates them.
    pub open: &'a mut Vec<BoxId>,
}

/// An item, or the part of a text item that is on the line.
#[derive(Clone)]
pub(super) struct Leaf {
    pub item: usize,
    pub kind: ItemKind,
    pub range: Range<u32>,
    pub member: usize,
    pub level: u8,
    pub width: f32,
    /// In how many places justification may widen it.
    pub gaps: u32,
}

/// One line while it is composed.
pub(super) struct LineBuilder {
    pub members: SmallVec<[LineMember; 4]>,
    pub leaves: SmallVec<[Leaf; 4]>,
    pub is_visible: bool,
    pub word_gap: f32,
    /// Known once the members are aligned.
    pub height: f32,
}

/// How much of a line's free space goes on its left.
pub(crate) fn alignment_share(style: &ComputedStyle, rtl: bool, is_last: bool) -> f32 {
    match (used_alignment(style, is_last), rtl) {
        (TextAlign::Center | TextAlign::WebkitCenter, _) => 0.5,
        (TextAlign::Right | TextAlign::WebkitRight, _) | (TextAlign::End, false) => 1.0,
        (TextAlign::Start | TextAlign::Justify, true) => 1.0,
        _ => 0.0,
    }
}

/// Puts the spaces at the end of a line at the paragraph's own level.
///
/// <https://www.unicode.org/reports/tr9/#L1>
fn reset_hanging_levels(paragraph: &Paragraph, draft: &mut LineBuilder) {
    let level = u8::from(paragraph.rtl);
    for index in (0..draft.leaves.len()).rev() {
        let leaf = &mut draft.leaves[index];
        if matches!(leaf.kind, ItemKind::Atomic | ItemKind::Symbol) {
            return;
        }
        let text = &paragraph.text()[leaf.range.start as usize..leaf.range.end as usize];
        let end = leaf.range.start + text.trim_end_matches(may_hang).len() as u32;
        if leaf.kind != ItemKind::Text || end == leaf.range.start {
            leaf.level = level;
            continue;
        }
        if end < leaf.range.end && leaf.level != level {
            let width = paragraph.items[leaf.item].width_of(leaf.range.start..end);
            let spaces = Leaf {
                range: end..leaf.range.end,
                level,
                width: leaf.width - width,
                gaps: 0,
                ..*leaf
            };
            (leaf.range.end, leaf.width) = (end, width);
            draft.leaves.insert(index + 1, spaces);
        }
        return;
    }
}

pub(super) fn justification(style: &ComputedStyle) -> Justify {
    match style.text.text_justify {
        TextJustify::Auto => Justify::Auto,
        TextJustify::None => Justify::None,
        TextJustify::InterWord => Justify::Words,
        TextJustify::InterCharacter => Justify::Characters,
    }
}

fn used_alignment(style: &ComputedStyle, is_last: bool) -> TextAlign {
    match style.text.text_align_last {
        _ if !is_last => style.text.text_align,
        TextAlignLast::Auto if style.text.text_align != TextAlign::Justify => style.text.text_align,
        TextAlignLast::Auto | TextAlignLast::Start => TextAlign::Start,
        TextAlignLast::End => TextAlign::End,
        TextAlignLast::Left => TextAlign::Left,
        TextAlignLast::Right => TextAlign::Right,
        TextAlignLast::Center => TextAlign::Center,
        TextAlignLast::Justify => TextAlign::Justify,
    }
}

impl Solver<'_> {
    /// Adds a line to the paragraph. Returns its baseline, unless the line is empty and has no height.
    pub(super) fn compose(
        &mut self,
        flow: &Flow<'_>,
        paragraph: &mut Paragraph,
        mut plan: LineInput<'_>,
    ) -> Option<f32> {
        let mut draft = self.draft(flow, paragraph, &mut plan);
        let hanging = self.trim(paragraph, &mut draft);
        let height = align(self.tree, &mut draft.members);
        draft.height = height;
        let style = &self.tree[flow.id].style;
        let is_last = plan.end.ending == Ending::Last;
        // Before a forced break, spaces hang only if they do not fit.
        let kept =
            if is_last { hanging.min(plan.room.width - plan.end.width).max(0.0) } else { 0.0 };
        let mut width = plan.end.width + kept;
        let mut free = plan.room.width - width;
        let gaps: u32 = draft.leaves.iter().map(|leaf| leaf.gaps).sum();
        if used_alignment(style, is_last) == TextAlign::Justify && gaps > 0 && free > 0.0 {
            draft.word_gap = free / gaps as f32;
            (width, free) = (plan.room.width, 0.0);
        }
        let share = if free < 0.0 {
            f32::from(u8::from(paragraph.rtl))
        } else {
            alignment_share(style, paragraph.rtl, is_last)
        };
        let left = plan.room.x + snap(free * share);
        let (left, width) =
            (if paragraph.rtl { left } else { left + plan.indent }, width - plan.indent);
        if draft.leaves.iter().any(|leaf| leaf.level > 0) {
            if hanging > 0.0 {
                reset_hanging_levels(paragraph, &mut draft);
            }
            let levels: Vec<u8> = draft.leaves.iter().map(|leaf| leaf.level).collect();
            draft.leaves = visual_order(&levels)
                .into_iter()
                .map(|index| draft.leaves[index].clone())
                .collect();
        }
        let first = paragraph.fragments.len() as u32;
        let pen = Point::new(if paragraph.rtl { left - hanging + kept } else { left }, plan.room.y);
        self.emit(flow, paragraph, &mut draft, pen, &plan);
        let offset_of = |at: Position| {
            paragraph
                .items
                .get(at.item)
                .map_or(paragraph.text().len() as u32, |item| item.range.start.max(at.offset))
        };
        let text = offset_of(plan.start)..offset_of(plan.end.next);
        let rect = Rect::new(
            left,
            plan.room.y,
            width.max(0.0),
            if draft.is_visible { height } else { 0.0 },
        );
        paragraph.lines.push(Line {
            rect,
            baseline: draft.members[0].baseline,
            fragments: first..paragraph.fragments.len() as u32,
            text,
        });
        draft.is_visible.then_some(plan.room.y + draft.members[0].baseline)
    }

    fn member(&mut self, flow: &Flow<'_>, id: BoxId, parent: Option<(usize, Point)>) -> LineMember {
        let style = self.tree[id].style.clone();
        let font = self.font(&style).metrics;
        let (ascent, font) = (font.ascent, super::oriented(&style, font));
        let own = &self.tree[id];
        let (margin, border, padding) = (own.margin, own.border, own.padding);
        let edges = Sides {
            top: border.top + padding.top,
            right: border.right + padding.right,
            bottom: border.bottom + padding.bottom,
            left: border.left + padding.left,
        };
        let offset = parent.map_or(Point::ZERO, |(_, outer)| {
            outer + self.relative_offset(id, flow.basis, flow.rtl)
        });
        let is_cloned = style.boxes.box_decoration_break == BoxDecorationBreak::Clone;
        let (parent, extent) = (parent.map_or(0, |(index, _)| index), strut(&style, &font));
        LineMember {
            id,
            parent,
            font,
            ascent,
            extent,
            baseline: 0.0,
            offset,
            opens: is_cloned,
            closes: is_cloned,
            margin,
            edges,
            leaves: (usize::MAX, 0),
        }
    }

    fn draft(
        &mut self,
        flow: &Flow<'_>,
        paragraph: &Paragraph,
        plan: &mut LineInput<'_>,
    ) -> LineBuilder {
        let mut draft = LineBuilder {
            members: SmallVec::new(),
            leaves: SmallVec::new(),
            is_visible: false,
            word_gap: 0.0,
            height: 0.0,
        };
        draft.members.push(self.member(flow, flow.id, None));
        for (parent, &id) in plan.open.iter().enumerate() {
            draft.members.push(self.member(flow, id, Some((parent, draft.members[parent].offset))));
        }
        let (start, end) = (plan.start, plan.end.next);
        let (mut current, mut x) = (plan.open.len(), plan.indent);
        for (index, item) in paragraph.items.iter().enumerate().take(end.item + 1).skip(start.item)
        {
            let from = item.range.start.max(if index == start.item { start.offset } else { 0 });
            let range = from..if index == end.item { end.offset } else { item.range.end };
            if index == end.item && range.is_empty() {
                break;
            }
            let (owner, advance) =
                (paragraph.owner_of(item), plan.advances.get(index).copied().unwrap_or_default());
            let mut leaf = Leaf {
                item: index,
                kind: item.kind,
                range,
                member: current,
                level: item.level,
                width: 0.0,
                gaps: 0,
            };
            match item.kind {
                ItemKind::Open | ItemKind::Atomic => {
                    let mut member =
                        self.member(flow, owner, Some((current, draft.members[current].offset)));
                    leaf.member = draft.members.len();
                    if item.kind == ItemKind::Open {
                        (member.opens, current) = (true, leaf.member);
                        plan.open.push(owner);
                    } else {
                        let height = self.tree[owner].rect.height + down(member.margin);
                        member.extent =
                            Extent { above: advance.extra, below: height - advance.extra };
                        leaf.width = advance.width;
                    }
                    draft.members.push(member);
                }
                ItemKind::Close => {
                    draft.members[current].closes = true;
                    current = draft.members[current].parent;
                    plan.open.pop();
                }
                ItemKind::Text => {
                    leaf.width = item.width_of(leaf.range.clone());
                    let member = &mut draft.members[current];
                    self.include_fallback_fonts(paragraph, &leaf, member);
                    if let Some(marks) = emphasis_extent(&self.tree[owner].style, &member.font) {
                        member.extent.include(marks);
                    }
                }
                ItemKind::Tab => leaf.width = advance.of_tab_at(x),
                ItemKind::Symbol => leaf.width = advance.width,
                ItemKind::Break | ItemKind::Block | ItemKind::Float | ItemKind::OutOfFlow => {}
            }
            let is_edge = matches!(item.kind, ItemKind::Open | ItemKind::Close);
            x += if is_edge { advance.width } else { leaf.width };
            draft.is_visible |= if is_edge {
                let (edges, rtl) = (draft.members[leaf.member].edges, self.tree[owner].is_rtl());
                let is_left = (item.kind == ItemKind::Open) != rtl;
                advance.width != 0.0 || if is_left { edges.left } else { edges.right } != 0.0
            } else {
                !matches!(item.kind, ItemKind::Float | ItemKind::OutOfFlow)
            };
            draft.leaves.push(leaf);
        }
        draft
    }

    /// Under `line-height: normal`, each font that is used makes room for itself.
    fn include_fallback_fonts(&self, paragraph: &Paragraph, leaf: &Leaf, member: &mut LineMember) {
        let (item, style) = (&paragraph.items[leaf.item], &self.tree[member.id].style);
        let Some(shaped) = item.shaped.as_ref().filter(|_| style.line_height().is_none()) else {
            return;
        };
        for (face, _) in shaped
            .runs((leaf.range.start - item.base) as usize..(leaf.range.end - item.base) as usize)
        {
            member.extent.include(strut(style, &super::oriented(style, face.metrics)));
        }
    }

    /// Drops the collapsible spaces at the end, and returns the width of those that hang.
    fn trim(&self, paragraph: &Paragraph, draft: &mut LineBuilder) -> f32 {
        let (text, mut hanging, mut is_at_end) = (paragraph.text(), 0.0, true);
        for leaf in draft.leaves.iter_mut().rev() {
            let item = &paragraph.items[leaf.item];
            let style = &self.tree[paragraph.owner_of(item)].style;
            let was_at_end = is_at_end;
            let mut shown = &text[leaf.range.start as usize..leaf.range.end as usize];
            match leaf.kind {
                ItemKind::Text if is_at_end && spaces_hang(style) => {
                    let start = leaf.range.start;
                    if collapses_spaces(style) && hanging == 0.0 {
                        leaf.range.end = start + shown.trim_end_matches(' ').len() as u32;
                        leaf.width = item.width_of(leaf.range.clone());
                    }
                    shown = shown.trim_end_matches(may_hang);
                    hanging += leaf.width - item.width_of(start..start + shown.len() as u32);
                    is_at_end = shown.is_empty();
                }
                ItemKind::Tab if is_at_end && spaces_hang(style) => hanging += leaf.width,
                ItemKind::Text | ItemKind::Tab | ItemKind::Atomic | ItemKind::Symbol => {
                    is_at_end = false
                }
                _ => {}
            }
            if leaf.kind == ItemKind::Text && self.may_justify(draft.members[0].id) {
                // Nothing is added after the last character of the line.
                let justify = justification(style);
                let ends_line = was_at_end && shown.ends_with(|last| justify.widens(last));
                leaf.gaps = justify.count(shown) as u32 - u32::from(ends_line);
            }
        }
        hanging
    }

    fn may_justify(&self, block: BoxId) -> bool {
        let text = &self.tree[block].style.text;
        text.text_align == TextAlign::Justify || text.text_align_last == TextAlignLast::Justify
    }
}
