//! Block containers: one thing below another, with margins that collapse and floats beside them.
//!
//! <https://drafts.csswg.org/css2/#collapsing-margins>

mod children;
mod columns;
mod floats;
mod shapes;
mod trim;

use rvst_core::{Point, Rect};
use rvst_style::values::TextBoxTrim;

pub(crate) use floats::{Band, Floats};

use super::{AutoWidth, Basis, BoxEdges, ConstraintSpace, Height, Solver, WidthConstraints};
use crate::tree::{Constraints, Content, MarginStrut, Role, State};
use crate::units::{across, snap};
use crate::{BoxFlags, BoxId};

/// The state of `line-clamp` in a formatting context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clamp {
    /// How many more lines are shown.
    pub lines_left: u32,
    /// Whether the last line shown ends in an ellipsis, because others are known to follow.
    pub marks_end: bool,
    /// Where the last line shown ends, and its baseline.
    pub end: Option<(f32, f32)>,
    pub hides_lines: bool,
}

/// What the blocks of one formatting context share.
#[derive(Default)]
pub(crate) struct BlockContext {
    pub floats: Floats,
    pub clamp: Option<Clamp>,
    /// The corner of the block being laid out, relative to the root of the context.
    pub origin: Point,
}

/// A block that is being filled from the top. Positions are relative to its border box.
pub(crate) struct Flow<'a> {
    pub id: BoxId,
    pub left: f32,
    pub basis: Basis,
    pub rtl: bool,
    /// The bottom of what has been placed, without the margins after it.
    pub cursor: f32,
    pub around: &'a mut BlockContext,
    pending: MarginStrut,
    /// Whether margins still collapse with the block's own top margin.
    at_top: bool,
    content: Content,
}

impl<'a> Flow<'a> {
    /// Starts at `corner`, with no margins collapsing through it.
    fn new(
        id: BoxId,
        corner: Point,
        basis: Basis,
        rtl: bool,
        around: &'a mut BlockContext,
    ) -> Self {
        let (pending, content) = Default::default();
        Self {
            id,
            left: corner.x,
            basis,
            rtl,
            cursor: corner.y,
            around,
            pending,
            at_top: false,
            content,
        }
    }

    /// Where the next thing would begin.
    pub fn next_y(&self) -> f32 {
        if self.at_top { self.cursor } else { self.cursor + self.pending.size() }
    }

    /// Ends the run of adjoining margins, because something with a height comes next.
    pub fn settle_margins(&mut self) {
        self.cursor = self.next_y();
        if std::mem::take(&mut self.at_top) {
            self.content.top = self.pending;
        }
        self.pending = MarginStrut::default();
    }

    pub fn add_baselines(&mut self, first: Option<f32>, last: Option<f32>) {
        self.content.first_baseline = self.content.first_baseline.or(first);
        self.content.last_baseline = last.or(self.content.last_baseline);
    }

    /// The room that floats leave in the content box from `y` down over `height`.
    pub fn band(&self, y: f32, height: f32) -> Band {
        self.band_between(self.left, self.left + self.basis.width, y, height)
    }

    /// The same for a line, which may reach into a float as far as its shape.
    pub fn line_band(&self, y: f32, height: f32) -> Band {
        self.find_band(self.left, self.left + self.basis.width, y, height, true)
    }

    fn band_between(&self, left: f32, right: f32, y: f32, height: f32) -> Band {
        self.find_band(left, right, y, height, false)
    }

    fn find_band(&self, left: f32, right: f32, y: f32, height: f32, is_line: bool) -> Band {
        if self.around.floats.count() == 0 {
            return Band { left, right, next: None };
        }
        let Point { x, y: top } = self.around.origin;
        let band = self.around.floats.band(left + x, right + x, y + top, height, is_line);
        // Where positions are so large that adding loses precision, a step must still move on.
        let next = band.next.map(|next| next - top).filter(|&next| next > y);
        Band { left: band.left - x, right: band.right - x, next }
    }

    pub fn cleared(&self, clear: rvst_style::values::Clear, y: f32) -> f32 {
        let top = self.around.origin.y;
        let cleared = self.around.floats.clear(clear, y + top);
        if cleared > y + top { cleared - top } else { y }
    }
}

impl Solver<'_> {
    pub(super) fn lay_out_block(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
        shared: Option<&mut BlockContext>,
    ) -> Content {
        if let Some(shared) = shared {
            return self.flow(id, constraints, frame, shared);
        }
        if self.tree[id].has(State::HAS_COLUMNS) {
            return self.lay_out_columns(id, constraints, frame);
        }
        let fresh = |lines: Option<u32>, marks_end| {
            let clamp = lines.map(|lines_left| Clamp {
                lines_left,
                marks_end,
                end: None,
                hides_lines: false,
            });
            BlockContext { clamp, ..BlockContext::default() }
        };
        let lines = self.tree[id].style.line_clamp();
        let mut around = fresh(lines, false);
        let mut content = self.flow(id, constraints, frame, &mut around);
        if around.clamp.is_some_and(|clamp| clamp.hides_lines) {
            around = fresh(lines, true);
            content = self.flow(id, constraints, frame, &mut around);
            if let Some((bottom, baseline)) = around.clamp.and_then(|clamp| clamp.end) {
                let trims = [TextBoxTrim::End, TextBoxTrim::Both];
                let bottom = match trims.contains(&self.tree[id].style.boxes.text_box_trim) {
                    true => baseline + self.text_edge(id, true),
                    false => bottom,
                };
                (content.height, content.last_baseline) =
                    (bottom - frame.origin().y, Some(baseline));
            }
        } else if self.tree[id].has(State::INDEPENDENT) {
            content.height = content.height.max(around.floats.bottom() - frame.origin().y);
        }
        content
    }

    fn flow(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
        around: &mut BlockContext,
    ) -> Content {
        let (floats, clamp) = (around.floats.count(), around.clamp);
        let (mut content, lead) = self.flow_from(id, constraints, frame, around, 0.0);
        let (above, below) = self.trimmed(id);
        if lead != above {
            around.floats.rewind(floats);
            around.clamp = clamp;
            content = self.flow_from(id, constraints, frame, around, lead - above).0;
        }
        if below == 0.0 {
            return content;
        }
        // What a last line break clears is not trimmed.
        let own = &self.tree[id];
        let last = own.children.last().map(|&last| &self.tree[last]);
        let clear = last.filter(|it| it.role == Role::LineBreak).map(|it| it.style.boxes.clear);
        let cleared = clear.map_or(f32::MIN, |clear| around.floats.clear(clear, f32::MIN));
        let height = (content.height - below).max(cleared - around.origin.y - frame.origin().y);
        Content { height, ..content }
    }

    /// Starts `lead` below the top. Also returns by how much a marker sticks out above the top.
    fn flow_from(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
        around: &mut BlockContext,
        lead: f32,
    ) -> (Content, f32) {
        let had_lines = around.clamp.is_some_and(|clamp| clamp.lines_left > 0);
        let own = &self.tree[id];
        let origin = frame.origin();
        let is_independent = own.has(State::INDEPENDENT);
        let width = (constraints.width - frame.across).max(0.0);
        let basis = Basis { width, height: constraints.percent_basis };
        let mut flow = Flow::new(id, origin + Point::new(0.0, lead), basis, own.is_rtl(), around);
        flow.at_top = !is_independent && origin.y == 0.0;
        if own.paragraph.is_some() {
            self.lay_out_paragraph(&mut flow);
        } else {
            self.flow_children(&mut flow, frame);
        }
        if self.tree[id].has(State::EDITABLE)
            && flow.content.first_baseline.is_none()
            && flow.cursor == origin.y
        {
            self.add_empty_line(&mut flow);
        }
        let is_item = self.tree[id].style.boxes.display.is_list_item();
        let excess = if is_item { self.place_marker(&mut flow, constraints.width) } else { 0.0 };
        if let Some(Clamp { lines_left: 0, marks_end: true, end: Some((bottom, _)), .. }) =
            flow.around.clamp.filter(|_| had_lines)
        {
            flow.cursor = bottom - flow.around.origin.y;
        }
        let mut content = flow.content;
        let own = &self.tree[id];
        content.is_empty = if own.is_cell() {
            own.paragraph.is_none()
                && own.children.iter().all(|&it| self.tree[it].is(BoxFlags::OUT_OF_FLOW))
        } else {
            flow.at_top
        };
        content.height = flow.cursor - origin.y;
        match (flow.at_top, is_independent) {
            (true, _) => content.top = flow.pending,
            (_, true) => content.height += flow.pending.size(),
            _ => content.bottom = flow.pending,
        }
        (content, excess)
    }

    fn flow_children(&mut self, flow: &mut Flow<'_>, frame: &BoxEdges) {
        let mut has_legend = false;
        for index in 0..self.tree[flow.id].children.len() {
            let child = self.tree[flow.id].children[index];
            let own = &self.tree[child];
            if own.is(BoxFlags::OUT_OF_FLOW) {
                self.note_static_position(flow, child);
            } else if own.is(BoxFlags::FLOAT) {
                self.size_float(flow, child);
                self.place_float(flow, child, flow.next_y());
            } else if own.is(BoxFlags::LEGEND) {
                self.place_legend(flow, child, frame);
                (has_legend, self.run.uses_basis) = (true, true);
            } else if let Some(height) = flow.basis.height.filter(|_| has_legend) {
                self.fill_below_legend(flow, child, frame.origin().y + height);
            } else if !own.is(BoxFlags::OUTSIDE_MARKER) {
                self.place_block(flow, child);
            }
        }
    }

    fn note_static_position(&mut self, flow: &Flow<'_>, child: BoxId) {
        let y = flow.next_y();
        let mut area = Rect::new(flow.left, y, flow.basis.width, 0.0);
        if self.tree[child].style.original_display.is_inline_level() {
            let band = flow.band(y, 0.0);
            let share = crate::inline::alignment_share(&self.tree[flow.id].style, flow.rtl, true);
            area = Rect::new(band.left + snap(band.width() * share), y, 0.0, 0.0);
        }
        let rare = self.tree[child].rare_mut();
        (rare.static_position, rare.static_is_reversed) = (area, false);
    }

    fn add_empty_line(&mut self, flow: &mut Flow<'_>) {
        let style = self.tree[flow.id].style.clone();
        let strut = crate::inline::strut(&style, &self.line_metrics(&style));
        flow.settle_margins();
        let baseline = Some(flow.cursor + strut.above);
        flow.add_baselines(baseline, baseline);
        flow.cursor += strut.height();
    }

    /// Hangs a list item's marker before its first line, and returns how far it rises above the content.
    fn place_marker(&mut self, flow: &mut Flow<'_>, width: f32) -> f32 {
        let first = self.tree[flow.id].children.first().copied();
        let Some(marker) = first.filter(|&first| self.tree[first].is(BoxFlags::OUTSIDE_MARKER))
        else {
            return 0.0;
        };
        let outcome = self.layout_at_max_content(marker, flow.basis);
        let own = &self.tree[flow.id];
        let top = own.border.top + own.padding.top;
        let y = match (flow.content.first_baseline, outcome.first_baseline) {
            (Some(line), Some(baseline)) => line - baseline,
            _ => {
                flow.settle_margins();
                flow.cursor = flow.cursor.max(top + outcome.height);
                flow.add_baselines(outcome.first_baseline.map(|baseline| top + baseline), None);
                top
            }
        };
        let band = flow.band(y, outcome.height);
        let x = match flow.rtl {
            true => width - (flow.left + flow.basis.width - band.right),
            false => band.left - flow.left - self.tree[marker].rect.width,
        };
        self.place(marker, Point::new(x, y));
        (top - y).max(0.0)
    }

    /// Gives a fieldset's content all of the height that the legend leaves.
    fn fill_below_legend(&mut self, flow: &mut Flow<'_>, content: BoxId, bottom: f32) {
        let (top, basis) = (flow.cursor, flow.basis);
        let height = Height::Fixed((bottom - top).max(0.0));
        let outcome = self.layout(content, ConstraintSpace { width: basis.width, height, basis });
        self.place(content, Point::new(flow.left, top));
        let lowered = |baseline: Option<f32>| baseline.map(|baseline| baseline + top);
        flow.add_baselines(lowered(outcome.first_baseline), lowered(outcome.last_baseline));
        flow.cursor = top + outcome.content_height;
    }

    /// Centres a legend on its fieldset's top border, and starts the content below both.
    fn place_legend(&mut self, flow: &mut Flow<'_>, legend: BoxId, frame: &BoxEdges) {
        let margin = self.fixed_margins(legend, flow.basis.width);
        self.tree[legend].margin = margin;
        let width = self.used_width(
            legend,
            WidthConstraints::new(flow.basis, flow.basis.width - across(margin), AutoWidth::Shrink),
        );
        let height = self
            .layout(legend, ConstraintSpace { width, height: Height::Auto, basis: flow.basis })
            .height;
        let y = snap((frame.border.top - height) / 2.0).max(0.0);
        let band = flow.band(y, 0.0);
        let x = self.position_across(flow, legend, width, band);
        self.place(legend, Point::new(x, y));
        self.tree[flow.id].rare_mut().undecorated.0 =
            snap((height - frame.border.top) / 2.0).max(0.0);
        flow.cursor = (y + height + margin.bottom).max(frame.border.top) + frame.padding.top;
    }
}
