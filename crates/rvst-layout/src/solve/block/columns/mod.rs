//! Multi-column containers. The content is laid out as one tall column and surveyed. The nodes that
//! this gives are poured into columns until those balance, and then the boxes follow them.
//!
//! <https://drafts.csswg.org/css-multicol-1/#pseudo-algorithm>

mod balance;
mod breaks;
mod cutting;
mod fragmentainers;
mod nodes;
mod spanners;
mod survey;

use rvst_core::Point;
use rvst_style::ComputedStyle;
use rvst_style::values::{ColumnFill, ColumnWrap};

use self::breaks::Place;
use self::cutting::{Baselines, Mapping, Target};
use self::fragmentainers::{Container, Filled, Fragmentainers};
use self::nodes::{Inside, Node};
use self::survey::Survey;
use super::{BlockContext, Flow};
use crate::BoxId;
use crate::solve::{Basis, BoxEdges, Solver};
use crate::tree::{Constraints, Content, Widths};
use crate::units::{resolve, snap};

const MAX_COLUMN_COUNT: f32 = 1000.0;

fn gap_of(style: &ComputedStyle, basis: f32) -> f32 {
    style.flex.column_gap.as_ref().map_or(snap(style.font.font_size), |gap| resolve(gap, basis))
}

/// Divides the width of a container's content box.
fn divide(style: &ComputedStyle, left: f32, room: f32, rtl: bool) -> Container {
    let (gap, own) = (gap_of(style, room), &style.columns);
    let fitting = own.column_width.value().map(|width| (room + gap) / (width.max(1.0) + gap));
    let asked = own.column_count.value().map(|&count| count as f32);
    let count = fitting.into_iter().chain(asked).reduce(f32::min).unwrap_or(1.0);
    let count = count.floor().clamp(1.0, MAX_COLUMN_COUNT);
    let width = snap((room + gap) / count - gap).max(0.0);
    let (left, step) = if rtl { (left + room - width, -width - gap) } else { (left, width + gap) };
    Container {
        count: count as usize,
        width: width.into(),
        left: left.into(),
        step: step.into(),
        balances: own.column_fill == ColumnFill::Balance,
        ..Container::default()
    }
}

/// The height of each row, if columns wrap. <https://drafts.csswg.org/css-multicol-2/#cwr>
fn row_height(style: &ComputedStyle, content_height: Option<f32>) -> Option<f32> {
    let given = style.columns.column_height.value().map(|&height| snap(height));
    match style.columns.column_wrap {
        ColumnWrap::Auto => given,
        ColumnWrap::Wrap => given.or(content_height),
        ColumnWrap::NoWrap => None,
    }
}

impl Solver<'_> {
    /// The intrinsic widths of a container.
    pub(in crate::solve) fn column_widths(&mut self, id: BoxId, basis: Option<f32>) -> Widths {
        let mut spanners = Vec::new();
        self.tree.find_spanners(id, &mut spanners);
        let content = self.flow_widths(id, basis);
        let style = &self.tree[id].style;
        let count = style.columns.column_count.value().map_or(1.0, |&count| count as f32);
        let count = count.min(MAX_COLUMN_COUNT);
        let across = |column: f32| column * count + gap_of(style, 0.0) * (count - 1.0);
        let mut widths = match style.columns.column_width.value().map(|&width| snap(width)) {
            Some(own) => Widths { min: content.min.min(own), max: across(content.max.max(own)) },
            None => Widths { min: across(content.min), max: across(content.max) },
        };
        spanners.iter().for_each(|&spanner| widths.include(self.contribution(spanner, basis)));
        widths
    }

    pub(super) fn lay_out_columns(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
    ) -> Content {
        self.run.uses_basis = true;
        let (origin, style) = (frame.origin(), self.tree[id].style.clone());
        let mut node = Node { edges: (origin.y.into(), 0.0), ..Node::default() };
        self.stack_for_columns(&mut node, id, constraints, frame, false);
        node.weigh(0.0);

        let rows = row_height(&style, constraints.percent_basis);
        let gap = style.flex.row_gap.as_ref();
        let gap = gap.map_or(snap(style.font.font_size), |gap| {
            resolve(gap, constraints.percent_basis.unwrap_or(0.0))
        });
        let height = rows.map_or(f64::INFINITY, f64::from);
        let mut poured = Fragmentainers::new(origin.y.into(), height, gap.into());
        let end = poured.pour_columns(0, &mut node, Place { y: 0.0, column: 0 });
        let last = poured.column_ending(0, end.column, end.y);
        let bottom = if rows.is_some() { poured.column(0, last).end } else { end.y };
        node.span.bottom = bottom;

        let mapping = &Mapping { columns: &poured.levels[0].filled.columns, outer: None };
        let mut baselines = Baselines::default();
        let target = Target { mapping, left: 0.0, origin: Point::ZERO };
        self.cut_inside(id, &node, target, &mut baselines);

        let basis = Basis { width: (constraints.width - frame.across).max(0.0), height: None };
        let mut around = BlockContext::default();
        let mut flow = Flow::new(id, origin, basis, self.tree[id].is_rtl(), &mut around);
        flow.cursor = mapping.point(last, 0.0, bottom).y;
        flow.add_baselines(baselines.0, baselines.1);
        self.place_marker(&mut flow, constraints.width);
        Content { height: flow.cursor - origin.y, ..flow.content }
    }

    /// Lays a container's content out as one tall column, and makes that the inside of `node`.
    fn stack_for_columns(
        &mut self,
        node: &mut Node,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
        is_nested: bool,
    ) {
        let (origin, room) = (frame.origin(), (constraints.width - frame.across).max(0.0));
        let (style, rtl) = (self.tree[id].style.clone(), self.tree[id].is_rtl());
        let mut container = divide(&style, origin.x, room, rtl);
        let (height, limits) = (constraints.percent_basis, self.height_limits(id, frame, None));
        let rows = row_height(&style, height).filter(|_| !is_nested);
        let given = style.columns.column_height.value().map(|&height| snap(height)).or(height);
        let [least, most] = [limits.min, limits.clamp(f32::INFINITY)]
            .map(|limit| f64::from(given.unwrap_or(limit - frame.down)));
        (container.least, container.most, container.is_fixed) = match rows {
            Some(_) => (0.0, f64::INFINITY, false),
            None => (least, most, given.is_some()),
        };

        self.tree.find_spanners(id, &mut Vec::new());
        let mut around = BlockContext::default();
        let basis = Basis { width: container.width as f32, height };
        let mut flow = Flow::new(id, Point::ZERO, basis, rtl, &mut around);
        match self.tree[id].paragraph.is_some() {
            true => self.lay_out_paragraph(&mut flow),
            false => self.flow_children(&mut flow, frame),
        }
        container.length = flow.next_y().into();

        let survey = Survey {
            nests: !is_nested,
            breaks_spanners: is_nested || rows.is_some(),
            origin,
            basis: Basis { width: room, height },
            is_definite: height.is_some(),
            trims: (false, false),
        };
        let children = self.survey_inside(id, survey.trimming(style.boxes.text_box_trim, true));
        node.adopt(Inside::Columns(Box::new((container, Filled::default()))), children);
    }
}
