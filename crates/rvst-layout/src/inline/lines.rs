//! Lays a paragraph out line by line in its block's flow, beside floats and around blocks.
//!
//! <https://drafts.csswg.org/css2/#inline-formatting>

use rustc_hash::FxHashMap;
use rvst_core::{Point, Rect};
use rvst_style::values::{Clear, TextOverflow, TextWrapStyle, UnicodeBidi};

use super::breaker::{Ending, LineEnd, Position};
use super::compose::LineInput;
use super::metrics::Extent;
use super::prepare::is_on_baseline;
use super::widths::Measures;
use super::{Fragment, FragmentKind, ItemKind, Line, Paragraph, PieceKind};
use crate::solve::{
    AutoWidth, ConstraintSpace, Flow, Height, LayoutOutput, Solver, WidthConstraints,
};
use crate::tree::Role;
use crate::units::{STEP, across, down};
use crate::{BoxFlags, BoxId, BoxKind};

/// The most lines that `text-wrap: balance` evens out, as in Chromium.
const MAX_BALANCED_LINES: usize = 6;

/// How far a paragraph's layout has come.
struct Progress {
    measures: Measures,
    start: Position,
    indent: f32,
    /// The first item that may be a float and has not been placed.
    next_float: usize,
    /// That of a line of plain text, for telling which floats are beside a line.
    strut: Extent,
    /// The width that lines are broken at, where that is less than their room.
    limit: f32,
}

impl Solver<'_> {
    pub(crate) fn lay_out_paragraph(&mut self, flow: &mut Flow<'_>) {
        let Some(mut paragraph) = self.tree[flow.id].paragraph.take() else { return };
        self.prepare(flow.id, &mut paragraph);
        paragraph.lines.clear();
        paragraph.fragments.clear();
        (paragraph.is_in_columns, paragraph.first_line_end) = (false, 0);
        if !self.lay_out_label(flow, &mut paragraph) {
            self.lay_out_lines(flow, &mut paragraph);
        }
        self.tree[flow.id].paragraph = Some(paragraph);
    }

    fn lay_out_lines(&mut self, flow: &mut Flow<'_>, paragraph: &mut Paragraph) {
        let mut measures = self.measures(flow.id, paragraph, flow.basis.width);
        self.size_inline_boxes(flow, paragraph, &mut measures);
        let (indent, style) =
            (self.indent(flow.id, flow.basis.width), self.tree[flow.id].style.clone());
        let strut = super::strut(&style, &self.line_metrics(&style));
        let mut progress = Progress {
            measures,
            start: Position::default(),
            indent,
            next_float: 0,
            strut,
            limit: f32::INFINITY,
        };
        if self.tree[flow.id].style.text.text_wrap_style == TextWrapStyle::Balance {
            progress.limit = self.balanced_width(paragraph, &progress, flow.basis.width);
        }
        let (mut open, mut usual) = (Vec::new(), self.begin_first_line(flow.id, paragraph));
        while let Some(item) = paragraph.items.get(progress.start.item) {
            if item.kind == ItemKind::Block {
                self.add_block_line(flow, paragraph, progress.start.item);
                progress.start = Position { item: progress.start.item + 1, offset: 0 };
            } else {
                self.add_line(flow, paragraph, &mut progress, &mut open);
            }
            if usual.is_some() && paragraph.lines.last().is_some_and(|line| line.rect.height > 0.0)
            {
                paragraph.first_line_end = paragraph.fragments.len() as u32;
                self.end_first_line(flow.id, paragraph, usual.take());
            }
        }
        self.end_first_line(flow.id, paragraph, usual);
        self.bound_inline_boxes(flow.id, paragraph);
    }

    fn size_inline_boxes(
        &mut self,
        flow: &Flow<'_>,
        paragraph: &Paragraph,
        measures: &mut Measures,
    ) {
        let basis = flow.basis;
        for (item, advance) in paragraph.items.iter().zip(&mut measures.advances) {
            let id = paragraph.owner_of(item);
            match item.kind {
                ItemKind::Open => {
                    let (frame, margin) =
                        (self.frame(id, basis.width), self.fixed_margins(id, basis.width));
                    let own = &mut self.tree[id];
                    (own.border, own.padding, own.margin) = (frame.border, frame.padding, margin);
                }
                ItemKind::Atomic => {
                    let margin = self.fixed_margins(id, basis.width);
                    let width = self.used_width(
                        id,
                        WidthConstraints::new(
                            basis,
                            basis.width - across(margin),
                            AutoWidth::Shrink,
                        ),
                    );
                    let outcome =
                        self.layout(id, ConstraintSpace { width, height: Height::Auto, basis });
                    self.tree[id].margin = margin;
                    self.tree[id].flags -= BoxFlags::CLAMPED_AWAY;
                    advance.width = width + across(margin);
                    advance.extra = self.atomic_baseline(id, &outcome).map_or(
                        super::synthesized_baseline(
                            &self.tree[flow.id].style,
                            outcome.height + down(margin),
                        ),
                        |own| own + margin.top,
                    );
                }
                ItemKind::Float => advance.width = self.size_float(flow, id),
                _ => {}
            }
        }
    }

    /// The baseline of an atomic box; none if it stands on its bottom margin edge.
    fn atomic_baseline(&self, id: BoxId, outcome: &LayoutOutput) -> Option<f32> {
        let own = &self.tree[id];
        match (own.role, own.kind) {
            _ if own.is_orthogonal() || (own.view.is_vertical() && own.role == Role::Checkable) => {
                None
            }
            _ if own.is_ruby_pair() && !own.has_annotation_first() => outcome.first_baseline,
            (Role::Checkable | Role::Slider, _) => Some(outcome.height),
            (Role::Gauge, _) => None,
            (Role::Button, _) => outcome
                .last_baseline
                .or(Some(outcome.height - own.border.bottom - own.padding.bottom)),
            (_, BoxKind::Block) if own.is(BoxFlags::SCROLLS) => None,
            _ => outcome.last_baseline,
        }
    }

    /// The least width at which the paragraph takes no more lines than it does in `room`.
    fn balanced_width(&mut self, paragraph: &mut Paragraph, progress: &Progress, room: f32) -> f32 {
        let is_plain = paragraph
            .items
            .iter()
            .all(|item| !matches!(item.kind, ItemKind::Block | ItemKind::Float | ItemKind::Break));
        let mut count_at = |width: f32| {
            let (mut start, mut indent) = (Position::default(), progress.indent);
            (1..=MAX_BALANCED_LINES).find_map(|count| {
                let end = self.break_line(
                    paragraph,
                    &progress.measures,
                    start,
                    width,
                    std::mem::take(&mut indent),
                );
                start = end.next;
                // A word is not cut for the sake of balance.
                let is_cut = start.offset > 0
                    && paragraph
                        .breaks
                        .as_ref()
                        .is_some_and(|all| all.binary_search(&start.offset).is_err());
                let fits = end.width <= width + STEP && !is_cut;
                (!fits || end.ending == Ending::Last).then_some(fits.then_some(count))
            })?
        };
        let Some(wanted) = is_plain.then(|| count_at(room)).flatten().filter(|&count| count > 1)
        else {
            return f32::INFINITY;
        };
        let (mut low, mut high) = (0.0, room.min(1.0e5));
        while high - low > 1.0 {
            let middle = (low + high) / 2.0;
            if count_at(middle).is_some_and(|count| count <= wanted) {
                high = middle
            } else {
                low = middle
            }
        }
        high
    }

    fn add_block_line(&mut self, flow: &mut Flow<'_>, paragraph: &mut Paragraph, index: usize) {
        let item = &paragraph.items[index];
        let (owner, text) = (paragraph.owner_of(item), item.range.clone());
        let mut corner = Point::new(flow.left, self.place_block(flow, owner));
        let inlines = self.tree.ancestry(owner).skip(1).take_while(|&each| each != flow.id);
        for inline in inlines.collect::<Vec<_>>() {
            let offset = self.relative_offset(inline, flow.basis, flow.rtl);
            self.place(owner, self.tree[owner].rect.origin() + offset);
            corner = corner + offset;
        }
        let (rect, first) = (self.tree[owner].rect, paragraph.fragments.len() as u32);
        paragraph.fragments.push(Fragment { owner, rect, kind: FragmentKind::Atomic });
        paragraph.lines.push(Line {
            rect: Rect::new(corner.x, corner.y, flow.basis.width, rect.height),
            fragments: first..first + 1,
            baseline: rect.height,
            text,
        });
    }

    /// Finds the line's end and its room, placing the floats that fit beside it on the way.
    fn fit_line(
        &mut self,
        flow: &mut Flow<'_>,
        paragraph: &mut Paragraph,
        progress: &mut Progress,
    ) -> (LineEnd, Rect) {
        let (mut y, mut height) = (flow.next_y(), progress.strut.height());
        loop {
            let band = flow.line_band(y, height);
            let room = Rect::new(band.left, y, band.width().max(0.0), 0.0);
            let end = self.break_line(
                paragraph,
                &progress.measures,
                progress.start,
                room.width.min(progress.limit),
                progress.indent,
            );
            let float = (progress.next_float..end.next.item)
                .find(|&index| paragraph.items[index].kind == ItemKind::Float);
            if let Some(index) = float {
                let used = self.width_before(paragraph, progress, index);
                if used == 0.0
                    || used + progress.measures.advances[index].width <= room.width + STEP
                {
                    let float = paragraph.owner_of(&paragraph.items[index]);
                    let raise = self.tree[float].initial_letter().map(|letter| letter.raise);
                    if raise.is_some() {
                        // Its line goes along below an earlier one, and the letter takes the indent.
                        let letters = flow.around.floats.below_initial_letters(flow.rtl);
                        (y, progress.indent) = (y.max(letters - flow.around.origin.y), 0.0);
                    }
                    self.place_float(flow, float, y);
                    y += raise.unwrap_or(0.0);
                    progress.next_float = index + 1;
                    continue;
                }
            }
            // A tall box on the line may reach down beside other floats.
            if flow.around.floats.count() > 0 {
                let mut extent = progress.strut;
                for index in (progress.start.item..end.next.item)
                    .filter(|&at| paragraph.items[at].kind == ItemKind::Atomic)
                {
                    let (own, above) = (
                        &self.tree[paragraph.owner_of(&paragraph.items[index])],
                        progress.measures.advances[index].extra,
                    );
                    let tall = own.rect.height + down(own.margin);
                    let above = if is_on_baseline(&own.style) { above } else { extent.above };
                    extent.include(Extent { above, below: tall - above });
                }
                if extent.height() > height {
                    height = extent.height();
                    continue;
                }
            }
            match band.next {
                Some(next)
                    if end.width > room.width + STEP
                        && super::opportunities::wraps(&self.tree[flow.id].style) =>
                {
                    y = next
                }
                _ => return (end, room),
            }
        }
    }

    fn width_before(&self, paragraph: &Paragraph, progress: &Progress, index: usize) -> f32 {
        let widths = (progress.start.item..index).map(|each| match &paragraph.items[each] {
            item if item.kind == ItemKind::Text => {
                let from = item.range.start.max(if each == progress.start.item {
                    progress.start.offset
                } else {
                    0
                });
                let text = &paragraph.text()[from as usize..item.range.end as usize];
                // A space just before the float would be at the end of the line.
                let is_last =
                    paragraph.items[each + 1..index].iter().all(|later| later.range.is_empty());
                item.width_of(
                    from..from
                        + if is_last { text.trim_end_matches(' ') } else { text }.len() as u32,
                )
            }
            item if item.kind == ItemKind::Float => 0.0,
            _ => progress.measures.advances[each].width,
        });
        widths.sum()
    }

    fn add_line(
        &mut self,
        flow: &mut Flow<'_>,
        paragraph: &mut Paragraph,
        progress: &mut Progress,
        open: &mut Vec<BoxId>,
    ) {
        if self.tree[flow.id].style.boxes.unicode_bidi == UnicodeBidi::Plaintext {
            let ending = paragraph.items[progress.start.item..]
                .iter()
                .find(|item| item.kind == ItemKind::Break);
            paragraph.rtl = ending.map_or(paragraph.ends_rtl, |item| item.level % 2 == 1);
        }
        let (end, room) = self.fit_line(flow, paragraph, progress);
        let plan = LineInput {
            start: progress.start,
            end,
            room,
            indent: progress.indent,
            advances: &progress.measures.advances,
            open,
        };
        if let Some(baseline) = self.compose(flow, paragraph, plan) {
            flow.settle_margins();
            flow.add_baselines(Some(baseline), Some(baseline));
            flow.cursor = paragraph.lines.last().map_or(room.y, |line| line.rect.bottom());
            progress.indent = 0.0;
            if count_line(flow, baseline)
                || (end.width > room.width + STEP && self.has_ellipsis(flow.id))
            {
                self.add_ellipsis(flow.id, paragraph, room, baseline);
            }
        }
        for index in progress.start.item..end.next.item {
            let item = &paragraph.items[index];
            let owner = paragraph.owner_of(item);
            if item.kind == ItemKind::Float && index >= progress.next_float {
                self.place_float(flow, owner, flow.next_y());
            } else if item.kind == ItemKind::Break
                && self.tree[owner].role == Role::LineBreak
                && self.tree[owner].style.boxes.clear != Clear::None
            {
                flow.cursor = flow.cleared(self.tree[owner].style.boxes.clear, flow.cursor);
            }
        }
        (progress.start, progress.next_float) = (end.next, progress.next_float.max(end.next.item));
    }

    fn has_ellipsis(&self, block: BoxId) -> bool {
        let own = &self.tree[block];
        let own = if own.is(BoxFlags::ANONYMOUS) && !own.is(BoxFlags::ITEM) {
            &self.tree[own.container]
        } else {
            own
        };
        own.style.boxes.text_overflow == TextOverflow::Ellipsis && own.is(BoxFlags::CLIPS_X)
    }

    /// Gives each inline box the bounds of its fragments, and makes what is in it relative to those.
    pub(crate) fn bound_inline_boxes(&mut self, block: BoxId, paragraph: &mut Paragraph) {
        let mut bounds = FxHashMap::<BoxId, Rect>::default();
        let mut include = |id: BoxId, rect: Rect| {
            let known = bounds.entry(id).or_insert(rect);
            // A fragment without extent counts only if there is no other.
            *known = if known.is_empty() && !rect.is_empty() {
                rect
            } else if rect.is_empty() {
                *known
            } else {
                known.union(rect)
            };
        };
        let mut overhang: f32 = 0.0;
        for line in &paragraph.lines {
            for fragment in paragraph.fragments_of(line) {
                let own = &self.tree[fragment.owner];
                let glyphs = own.style.font.font_size / 2.0;
                overhang = overhang.max(
                    glyphs
                        + (line.rect.y - fragment.rect.y)
                            .max(fragment.rect.bottom() - line.rect.bottom()),
                );
                match fragment.kind {
                    FragmentKind::InlineBox { .. } => include(fragment.owner, fragment.rect),
                    FragmentKind::Text(_) if own.role == Role::LineBreak => {
                        include(fragment.owner, fragment.rect)
                    }
                    FragmentKind::Atomic if !own.style.boxes.display.is_inline_level() => {
                        self.tree
                            .ancestry(own.container)
                            .take_while(|&each| each != block)
                            .for_each(|each| include(each, line.rect));
                    }
                    _ => {}
                }
            }
        }
        paragraph.overhang = overhang;
        for piece in paragraph.pieces.iter().filter(|piece| {
            !matches!(piece.kind, PieceKind::Text { .. } | PieceKind::Symbol(_) | PieceKind::Close)
        }) {
            let own = &mut self.tree[piece.owner];
            let origin = own
                .parent
                .and_then(|parent| bounds.get(&parent))
                .map_or(Point::ZERO, |outer| Point::ZERO - outer.origin());
            match piece.kind {
                PieceKind::Open | PieceKind::LineBreak => {
                    own.rect =
                        bounds.get(&piece.owner).copied().unwrap_or_default().translate(origin);
                    self.touch(piece.owner);
                }
                PieceKind::OutOfFlow => {
                    let area = &mut own.rare_mut().static_position;
                    *area = area.translate(origin);
                }
                _ => own.rect = own.rect.translate(origin),
            }
        }
    }
}

/// Takes a line off a clamp's budget. Returns whether it is the one to end in an ellipsis.
fn count_line(flow: &mut Flow<'_>, baseline: f32) -> bool {
    let (top, bottom) = (flow.around.origin.y, flow.cursor);
    let Some(clamp) = &mut flow.around.clamp else { return false };
    if clamp.lines_left == 0 {
        clamp.hides_lines = true;
        return false;
    }
    clamp.lines_left -= 1;
    clamp.end = Some((top + bottom, top + baseline));
    clamp.lines_left == 0 && clamp.marks_end
}
