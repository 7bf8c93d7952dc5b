//! Flex containers, after section 9 of CSS Flexible Box Layout.
//!
//! <https://drafts.csswg.org/css-flexbox-1/#layout-algorithm>

mod items;
mod lengths;
mod placement;

use std::ops::Range;

use rvst_core::Point;
use rvst_style::values::{
    AlignKeyword, Alignment, FlexDirection, FlexWrap, LengthPercentage, Sizing,
};
use smallvec::SmallVec;

use super::align::Axis;
use super::{Basis, BoxEdges, Solver};
use crate::tree::{Constraints, Content, Widths};
use crate::units::{STEP, across, resolve};
use crate::{BoxFlags, BoxId, LayoutBox};
use items::Item;

const CENTER: Alignment = Alignment { keyword: AlignKeyword::Center, safe: false };

/// What is settled about a container before its items are looked at.
#[derive(Clone, Copy)]
pub(super) struct Container {
    pub main: Axis,
    pub cross: Axis,
    wraps: bool,
    pub align_items: Alignment,
    rtl: bool,
    origin: Point,
    basis: Basis,
    main_gap: f32,
    cross_gap: f32,
}

impl Container {
    pub fn new(own: &LayoutBox, origin: Point, basis: Basis) -> Self {
        let flex = &own.style.flex;
        let is_control = own.role.is_row();
        let direction = if is_control { FlexDirection::Row } else { flex.flex_direction };
        let wrap = if is_control { FlexWrap::NoWrap } else { flex.flex_wrap };
        let is_row = matches!(direction, FlexDirection::Row | FlexDirection::RowReverse);
        let rtl = own.is_rtl();
        let gap = |gap: &Option<LengthPercentage>, basis| {
            gap.as_ref().filter(|_| !is_control).map_or(0.0, |gap| resolve(gap, basis))
        };
        let horizontal = (Axis::horizontal(rtl), gap(&flex.column_gap, basis.width));
        let vertical = (Axis::VERTICAL, gap(&flex.row_gap, basis.height.unwrap_or(0.0)));
        let ((main, main_gap), (cross, cross_gap)) =
            if is_row { (horizontal, vertical) } else { (vertical, horizontal) };
        let is_reversed =
            matches!(direction, FlexDirection::RowReverse | FlexDirection::ColumnReverse);
        Self {
            main: Axis { is_reversed, ..main },
            cross: Axis { is_reversed: wrap == FlexWrap::WrapReverse, ..cross },
            wraps: wrap != FlexWrap::NoWrap,
            align_items: if is_control { CENTER } else { flex.align_items },
            rtl,
            origin,
            basis,
            main_gap,
            cross_gap,
        }
    }

    fn is_row(&self) -> bool {
        self.main.is_horizontal
    }

    /// The length of items side by side, before they flex.
    fn length_of(&self, items: &[Item]) -> f32 {
        let gaps = self.main_gap * items.len().saturating_sub(1) as f32;
        items.iter().map(|item| item.hypothetical + item.main_margins).sum::<f32>() + gaps
    }
}

struct Line {
    items: Range<usize>,
    cross: f32,
    /// How far the items that share a first baseline reach above and below it, and a last one.
    baselines: [(f32, f32); 2],
}

impl Line {
    /// From its top to a shared baseline. Those who share the first keep to the cross-start side.
    fn baseline(&self, is_last: bool, cross: Axis) -> f32 {
        let (above, below) = self.baselines[usize::from(is_last)];
        if is_last == cross.runs_backwards() { above } else { self.cross - below }
    }
}

fn collect_lines(container: &Container, items: &[Item], room: f32) -> SmallVec<[Line; 1]> {
    let line = |items| Line { items, cross: 0.0, baselines: Default::default() };
    let mut lines = SmallVec::new();
    let (mut start, mut used) = (0, 0.0);
    for (index, item) in items.iter().enumerate().filter(|_| container.wraps) {
        let length = item.hypothetical + item.main_margins;
        if index > start && used + length > room + STEP / 2.0 {
            lines.push(line(start..index));
            (start, used) = (index, 0.0);
        }
        used += length + container.main_gap;
    }
    lines.push(line(start..items.len()));
    lines
}

impl Solver<'_> {
    pub(super) fn lay_out_flex(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
    ) -> Content {
        let basis = Basis {
            width: (constraints.width - frame.across).max(0.0),
            height: constraints.percent_basis,
        };
        let own = &self.tree[id];
        let container = Container::new(own, frame.origin(), basis);
        let flex = own.style.flex.clone();
        self.run.uses_basis |= flex.row_gap.as_ref().is_some_and(|gap| gap.as_length().is_none());
        // 9.2, step 3: each item's flex base size and hypothetical main size.
        let mut items = self.flex_items(id, &container);
        let is_row = container.is_row();
        let room = if is_row {
            basis.width
        } else {
            constraints.height.unwrap_or(constraints.clamp(f32::INFINITY))
        };
        // 9.3, step 5: collect the items into flex lines.
        let mut lines = collect_lines(&container, &items, room);
        let longest = lines
            .iter()
            .map(|line| container.length_of(&items[line.items.clone()]))
            .fold(0.0, f32::max);
        // 9.2, step 4: the container's main size, which a column takes from its longest line.
        let main = if is_row {
            basis.width
        } else {
            constraints.height.unwrap_or(constraints.clamp(longest))
        };
        let known_cross = if is_row { constraints.height } else { Some(basis.width) };
        for line in &mut lines {
            let items = &mut items[line.items.clone()];
            // 9.3, step 6: resolve the flexible lengths.
            self.resolve_lengths(&container, items, main);
            // 9.4, steps 7 and 8: the items' hypothetical cross sizes, and the line's.
            self.size_line(&container, line, items, known_cross.filter(|_| !container.wraps));
        }
        let stacked = lines.iter().map(|line| line.cross + container.cross_gap).sum::<f32>()
            - container.cross_gap;
        // 9.6, step 15: the container's cross size.
        let cross = known_cross.unwrap_or(constraints.clamp(stacked));
        let is_control = self.tree[id].role.is_row();
        let justify = if is_control { Alignment::NORMAL } else { flex.justify_content };
        let baseline = self.place_lines(
            &container,
            &mut lines,
            &mut items,
            (main, cross),
            (justify, flex.align_content),
        );
        let height = if is_row { cross } else { main };
        let baseline =
            baseline.or_else(|| is_control.then(|| self.centred_baseline(id, frame, height)));
        Content { height, first_baseline: baseline, last_baseline: baseline, ..Content::default() }
    }

    /// Where the text of a control would stand if it had any.
    fn centred_baseline(&mut self, id: BoxId, frame: &BoxEdges, height: f32) -> f32 {
        let style = self.tree[id].style.clone();
        let strut = crate::inline::strut(&style, &self.line_metrics(&style));
        frame.origin().y + crate::units::snap((height - strut.height()) / 2.0) + strut.above
    }

    pub(super) fn flex_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        let container = Container::new(
            &self.tree[id],
            Point::ZERO,
            Basis { width: 0.0, height: percent_basis },
        );
        let (mut sum, mut widest) = (Widths::both(-container.main_gap), Widths::default());
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            if self.tree[child].is(BoxFlags::OUT_OF_FLOW) {
                continue;
            }
            let height = self.stretched_height(child, &container);
            let mut own = self.contribution_at(child, percent_basis, height);
            widest.include(own);
            if container.is_row() {
                own = self.within_flex_range(child, own, &container);
                sum = Widths { min: sum.min + own.min, max: sum.max + own.max }
                    .plus(container.main_gap);
            }
        }
        match (container.is_row(), container.wraps) {
            (true, false) => sum,
            (true, true) => Widths { min: widest.min, max: sum.max },
            (false, true) => {
                Widths { min: widest.min, max: self.columns_width(id, percent_basis, widest.max) }
            }
            (false, false) => widest,
        }
    }

    /// The width of the columns that a wrapping column container breaks into.
    fn columns_width(&mut self, id: BoxId, height: Option<f32>, widest: f32) -> f32 {
        self.run.uses_basis = true;
        let frame = self.frame(id, 0.0);
        let room = height.unwrap_or(self.height_limits(id, &frame, None).max - frame.down);
        if room.is_infinite() {
            return widest;
        }
        let container =
            Container::new(&self.tree[id], Point::ZERO, Basis { width: widest, height });
        let items = self.speculatively(id, |solver| solver.flex_items(id, &container));
        let width = |line: &Line| {
            items[line.items.clone()]
                .iter()
                .map(|item| item.cross + item.cross_margins)
                .fold(0.0, f32::max)
        };
        collect_lines(&container, &items, room)
            .iter()
            .map(|line| width(line) + container.cross_gap)
            .sum::<f32>()
            - container.cross_gap
    }

    fn flex_items(&mut self, id: BoxId, container: &Container) -> Vec<Item> {
        let mut items = Vec::with_capacity(self.tree[id].children.len());
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            if !self.tree[child].is(BoxFlags::OUT_OF_FLOW) {
                items.push(self.flex_item(child, container));
            }
        }
        items
    }

    /// Keeps a contribution to the flex basis, on the sides towards which the item cannot flex.
    fn within_flex_range(&mut self, id: BoxId, widths: Widths, container: &Container) -> Widths {
        if !matches!(&self.tree[id].style.flex.flex_basis, Sizing::Length(basis) if basis.as_length().is_some())
        {
            return widths;
        }
        let flex = self.tree[id].style.flex.clone();
        let margins = across(self.fixed_margins(id, 0.0));
        let (base, hypothetical) = self.base_for_widths(id, container);
        let keep = |width: f32| {
            let is_stuck = if width < base + margins {
                flex.flex_shrink == 0.0
            } else {
                flex.flex_grow == 0.0
            };
            if is_stuck { hypothetical + margins } else { width }
        };
        Widths { min: keep(widths.min), max: keep(widths.max) }
    }
}
