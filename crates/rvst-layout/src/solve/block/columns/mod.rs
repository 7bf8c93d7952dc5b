//! Multi-column containers. The content is laid out as one tall column, which is then cut.
//!
//! <https://drafts.csswg.org/css-multicol-1/#pseudo-algorithm>

mod breaks;
mod cutting;

use std::ops::Range;

use rvst_core::{Point, Rect};
use rvst_style::ComputedStyle;
use rvst_style::values::{BorderStyle, ColumnFill, ColumnSpan};

use self::breaks::Runs;
use self::cutting::Cuts;
use super::{BlockContext, Flow};
use crate::solve::{Basis, BoxEdges, Solver};
use crate::tree::{Constraints, Content, Widths};
use crate::units::{resolve, snap};
use crate::{BoxFlags, BoxId, CollapsedBorder};

const MAX_COLUMNS: f32 = 1000.0;

fn gap_of(style: &ComputedStyle, basis: f32) -> f32 {
    style.flex.column_gap.as_ref().map_or(snap(style.font.font_size), |gap| resolve(gap, basis))
}

/// The intrinsic widths of a container, from those of its content.
pub(crate) fn widths_in_columns(style: &ComputedStyle, content: Widths) -> Widths {
    let count = style.columns.column_count.value().map_or(1.0, |&count| count as f32);
    let count = count.min(MAX_COLUMNS);
    let across = |column: f32| column * count + gap_of(style, 0.0) * (count - 1.0);
    match style.columns.column_width.value().map(|&width| snap(width)) {
        Some(width) => Widths { min: content.min.min(width), max: across(content.max.max(width)) },
        None => Widths { min: across(content.min), max: across(content.max) },
    }
}

/// How a container's width is divided.
#[derive(Clone, Copy)]
struct Grid {
    count: usize,
    width: f32,
    /// The left edge of the first column, and the way from each to the next.
    left: f32,
    step: f32,
}

impl Grid {
    fn new(style: &ComputedStyle, left: f32, room: f32, rtl: bool) -> Self {
        let (gap, own) = (gap_of(style, room), &style.columns);
        let fitting = own.column_width.value().map(|width| (room + gap) / (width.max(1.0) + gap));
        let asked = own.column_count.value().map(|&count| count as f32);
        let count = fitting.into_iter().chain(asked).fold(MAX_COLUMNS, f32::min).floor().max(1.0);
        let width = snap((room + gap) / count - gap).max(0.0);
        let (left, step) =
            if rtl { (left + room - width, -width - gap) } else { (left, width + gap) };
        Self { count: count as usize, width, left, step }
    }
}

impl Solver<'_> {
    pub(super) fn lay_out_columns(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
    ) -> Content {
        let (origin, room) = (frame.origin(), (constraints.width - frame.across).max(0.0));
        let basis = Basis { width: room, height: constraints.percent_basis };
        self.run.uses_basis = true;
        let most = basis.height.unwrap_or(self.height_limits(id, frame, None).max - frame.down);
        self.tree[id].rare_mut().collapsed_borders.clear();
        let own = &self.tree[id];
        let (rtl, count) = (own.is_rtl(), own.children.len());
        let grid = Grid::new(&own.style, origin.x, room, rtl);
        let spans = |child: BoxId| {
            let child = &self.tree[child];
            child.style.columns.column_span == ColumnSpan::All
                && !child.is(BoxFlags::OUT_OF_FLOW | BoxFlags::FLOAT)
        };
        let is_spanner = |&at: &usize| own.paragraph.is_none() && spans(own.children[at]);
        let spanners: Vec<usize> = (0..count).filter(is_spanner).collect();

        let mut around = BlockContext::default();
        let mut outer = Flow::new(id, origin, basis, rtl, &mut around);
        let mut start = 0;
        for end in spanners.into_iter().chain([count]) {
            if start < end || self.tree[id].paragraph.is_some() {
                outer.settle_margins();
                let left = (most - (outer.cursor - origin.y)).max(0.0);
                self.lay_out_row(&mut outer, start..end, grid, frame, left);
            }
            if let Some(&spanner) = self.tree[id].children.get(end) {
                self.place_block(&mut outer, spanner);
            }
            start = end + 1;
        }
        self.place_marker(&mut outer, constraints.width);
        Content { height: outer.next_y() - origin.y, ..outer.content }
    }

    /// Sets some of the children in one row of columns, no higher than `most`.
    fn lay_out_row(
        &mut self,
        outer: &mut Flow<'_>,
        children: Range<usize>,
        grid: Grid,
        frame: &BoxEdges,
        most: f32,
    ) {
        let (id, top) = (outer.id, outer.cursor);
        let (mut around, basis) =
            (BlockContext::default(), Basis { width: grid.width, ..outer.basis });
        let mut flow = Flow::new(id, Point::new(grid.left, top), basis, outer.rtl, &mut around);
        let is_last = children.end == self.tree[id].children.len();
        match self.tree[id].paragraph.is_some() {
            true => self.lay_out_paragraph(&mut flow),
            false => self.flow_children(&mut flow, children.clone(), frame),
        }
        let (bottom, first) =
            (flow.next_y().max(flow.around.floats.bottom()), flow.content.first_baseline);

        let runs = Runs::find(self.tree, id, children.clone(), top);
        let style = self.tree[id].style.clone();
        let fills = style.columns.column_fill == ColumnFill::Auto && is_last;
        let height = match fills {
            true => (bottom - top).min(most),
            false => runs.balanced_height(bottom, grid.count).min(most),
        };
        let cuts = Cuts { starts: runs.starts_at(height), step: grid.step, height };
        self.cut_inside(id, children, &cuts, 0.0, Point::ZERO);
        // Rules run down the whole of a container that has a height of its own.
        let drawn = if is_last && outer.basis.height.is_some() { most } else { height };
        let rules = rules(&style, grid, cuts.starts.len(), top, drawn);
        self.tree[id].rare_mut().collapsed_borders.extend(rules);
        outer.add_baselines(first, first);
        outer.cursor = top + height;
    }
}

/// The lines between columns, which are drawn as a table's collapsed borders are.
fn rules(
    style: &ComputedStyle,
    grid: Grid,
    filled: usize,
    top: f32,
    height: f32,
) -> impl Iterator<Item = CollapsedBorder> {
    let own = &style.columns;
    let (line, width) = (own.column_rule_style, own.column_rule_width);
    let is_drawn = !matches!(line, BorderStyle::None | BorderStyle::Hidden) && width > 0.0;
    let color = style.resolve(&own.column_rule_color);
    (1..if is_drawn { filled } else { 0 }).map(move |column| {
        let middle = grid.left + grid.width / 2.0 + grid.step * (column as f32 - 0.5);
        let rect = Rect::new(middle - width / 2.0, top, width, height);
        CollapsedBorder { rect, horizontal: false, style: line, color }
    })
}
