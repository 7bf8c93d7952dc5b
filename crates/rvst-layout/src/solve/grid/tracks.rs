//! One grid and its items, as the tree that Taffy's grid algorithm runs on.

use std::iter::Map;
use std::ops::Range;

use rvst_core::Sides;
use taffy::style_helpers::{TaffyGridLine, auto};
use taffy::{
    AvailableSpace, CalcHandle, GridPlacement, GridTemplateComponent, LayoutGridContainer,
    LayoutInput, LayoutOutput, LayoutPartialTree, LengthPercentageAuto, Line, NodeId,
    RepetitionCount, RequestedAxis, RunMode, Size, SizingMode, Style, TrackSizingFunction,
    TraversePartialTree,
};

use super::GridTracks;
use super::style::{Calcs, ItemStyle, container_style, has_partial_rows};
use super::subgrid::{COLUMNS, Placed, ROWS};
use crate::solve::{AutoWidth, Basis, ConstraintSpace, Height, Solver, WidthConstraints};
use crate::tree::Constraints;
use crate::units::snap_near;
use crate::{BoxFlags, BoxId};

/// Items are numbered from zero; this is the container.
const CONTAINER: NodeId = NodeId::new(u64::MAX);

pub(super) struct TrackSizer<'a, 'b> {
    solver: &'a mut Solver<'b>,
    id: BoxId,
    container: Style,
    pub items: Vec<ItemStyle>,
    calcs: Calcs,
    /// Whether the items' widths count, and their heights, which take a layout to find.
    pub measures: [bool; 2],
    pub tracks: Option<GridTracks>,
    /// Whether each axis is subgridded, and so has no implicit tracks.
    is_closed: [bool; 2],
}

impl<'a, 'b> TrackSizer<'a, 'b> {
    pub fn new(solver: &'a mut Solver<'b>, id: BoxId) -> Self {
        let mut sizer = Self::without_items(solver, id);
        let (tree, calcs) = (&*sizer.solver.tree, &mut sizer.calcs);
        let in_flow =
            tree[id].children.iter().filter(|&&child| !tree[child].is(BoxFlags::OUT_OF_FLOW));
        sizer.items = in_flow.map(|&child| ItemStyle::new(child, &tree[child], calcs)).collect();
        sizer
    }

    pub fn without_items(solver: &'a mut Solver<'b>, id: BoxId) -> Self {
        let (own, mut calcs) = (&solver.tree[id], Calcs::default());
        let mut container = container_style(&own.style, own.is_rtl(), &mut calcs);
        let is_closed = [COLUMNS, ROWS].map(|axis| {
            let inherited = own.rare.as_ref().and_then(|rare| rare.inherited[axis].as_ref());
            inherited
                .filter(|_| solver.is_subgrid(id, axis))
                .map(|it| it.apply(&mut container, axis))
                .is_some()
        });
        Self {
            solver,
            id,
            container,
            items: Vec::new(),
            calcs,
            measures: [true; 2],
            tracks: None,
            is_closed,
        }
    }

    /// Adds an item on known tracks of one axis, whose counts are those that [`lines_around`] takes.
    pub fn add_placed(&mut self, placed: &Placed, axis: usize, (before, explicit): (u16, u16)) {
        let (tree, id) = (&*self.solver.tree, placed.id);
        let mut item = ItemStyle::new(id, &tree[id], &mut self.calcs);
        item.lines = [lines_around(0..1, 0, 0), lines_around(0..1, 0, 0)];
        item.lines[axis] = lines_around(placed.tracks[axis].clone(), before, explicit);
        item.area_width = Some(placed.width);
        let own = if placed.is_empty {
            item.empty();
            Sides::default()
        } else {
            self.solver.fixed_margins(id, placed.width)
        };
        let [top, right, bottom, left] = std::array::from_fn(|side| {
            LengthPercentageAuto::length(own.to_array()[side] + placed.extra.to_array()[side])
        });
        item.margin = taffy::Rect { left, right, top, bottom };
        self.items.push(item);
    }

    /// Pulls the items that lie outside a subgrid's tracks into them, and says whether there were any.
    /// Those that are placed automatically wait for the `last` round, when the others have their places.
    fn clamp_items(&mut self, last: bool) -> bool {
        let Some(tracks) = &self.tracks else { return false };
        let axes = [&tracks.columns, &tracks.rows];
        let spills = |axis: usize| {
            self.is_closed[axis] && axes[axis].positions.len() > axes[axis].explicit_tracks.into()
        };
        if !spills(COLUMNS) && !spills(ROWS) {
            return false;
        }
        for (item, at) in self.items.iter_mut().zip(&tracks.items) {
            for (axis, Range { mut start, mut end }) in tracks_of(at).into_iter().enumerate() {
                let (before, count) =
                    (axes[axis].negative_implicit_tracks, axes[axis].explicit_tracks);
                if self.is_closed[axis] {
                    let (first, limit) = (usize::from(before), usize::from(before + count));
                    (start, end) = (start.clamp(first, limit - 1), end.clamp(first + 1, limit));
                }
                let lines = &mut item.lines[axis];
                if last || is_line(&lines.start) || is_line(&lines.end) {
                    *lines = lines_around(start..end, before, count);
                }
            }
        }
        true
    }

    /// Sizes the tracks in a content box of this width, and returns its height.
    pub fn run_for(&mut self, width: f32, constraints: &Constraints) -> f32 {
        self.container.min_size.height = LengthPercentageAuto::length(constraints.min_height);
        if constraints.max_height.is_finite() {
            self.container.max_size.height =
                LengthPercentageAuto::length(constraints.clamp(constraints.max_height));
        }
        let width = AvailableSpace::Definite(width);
        let given = constraints.height.is_none().then(|| self.loosen(ROWS)).flatten();
        let height = snap_near(self.run(width, constraints.height).height);
        let is_partial = has_partial_rows(&self.solver.tree[self.id].style);
        if given.is_some() || (constraints.height.is_none() && is_partial) {
            // Percentages, and flexible rows that add up to less than one, are of that height.
            self.restore(given);
            self.run(width, Some(height));
        }
        height
    }

    /// Makes percentages in an axis's tracks `auto`, as they are while its size depends on them.
    /// Returns the style from before, if there were any.
    ///
    /// <https://drafts.csswg.org/css-grid-2/#valdef-grid-template-columns-length-percentage-0>
    fn loosen(&mut self, axis: usize) -> Option<Style> {
        let is_relative = |track: &mut TrackSizingFunction| {
            track.min.uses_percentage() || track.max.uses_percentage()
        };
        tracks_along(&mut self.container, axis).any(is_relative).then_some(())?;
        let given = self.container.clone();
        for track in tracks_along(&mut self.container, axis) {
            if track.min.uses_percentage() {
                track.min = auto();
            }
            if track.max.uses_percentage() {
                track.max = auto();
            }
        }
        Some(given)
    }

    fn restore(&mut self, given: Option<Style>) {
        if let Some(given) = given {
            self.container = given;
        }
    }

    /// Runs the algorithm, and returns the size of the content box.
    pub fn run(&mut self, width: AvailableSpace, height: Option<f32>) -> Size<f32> {
        let widths_only = !width.is_definite();
        self.measures[ROWS] &= !widths_only;
        let input = LayoutInput {
            run_mode: if widths_only { RunMode::ComputeSize } else { RunMode::PerformLayout },
            sizing_mode: SizingMode::InherentSize,
            axis: if widths_only { RequestedAxis::Horizontal } else { RequestedAxis::Both },
            known_dimensions: Size { width: width.into_option(), height },
            known_dimensions_are_definite: Size { width: true, height: true },
            parent_size: Size::NONE,
            available_space: Size { width, height: AvailableSpace::MaxContent },
            vertical_margins_are_collapsible: Line::FALSE,
        };
        let given = widths_only.then(|| self.loosen(COLUMNS)).flatten();
        let mut size = taffy::compute_grid_layout(self, CONTAINER, input).size;
        for last in [false, true] {
            if !widths_only && self.clamp_items(last) {
                size = taffy::compute_grid_layout(self, CONTAINER, input).size;
            }
        }
        self.restore(given);
        let own = &self.solver.tree[self.id];
        for axis in [COLUMNS, ROWS].into_iter().filter(|&axis| self.is_closed[axis]) {
            let inherited = own.rare.as_ref().and_then(|rare| rare.inherited[axis].as_ref());
            if let Some((inherited, tracks)) = inherited.zip(self.tracks.as_mut()) {
                let tracks = if axis == COLUMNS { &mut tracks.columns } else { &mut tracks.rows };
                inherited.realign(&mut tracks.positions, axis == COLUMNS && own.is_rtl());
            }
        }
        size
    }

    fn width_of(&mut self, item: BoxId, input: &LayoutInput) -> f32 {
        let available = match input.available_space.width {
            AvailableSpace::Definite(width) => width.max(0.0),
            AvailableSpace::MinContent => 0.0,
            AvailableSpace::MaxContent => f32::INFINITY,
        };
        let basis_height = input.parent_size.height;
        self.solver.used_width(
            item,
            WidthConstraints {
                available,
                fit: AutoWidth::Shrink,
                basis_width: None,
                basis_height,
                height: None,
            },
        )
    }

    fn measure(
        &mut self,
        item: BoxId,
        fixed_width: Option<f32>,
        input: &LayoutInput,
    ) -> LayoutOutput {
        let area =
            fixed_width.or(input.parent_size.width).or(input.available_space.width.into_option());
        let basis = Basis { width: snap_near(area.unwrap_or(0.0)), height: None };
        let width = match area {
            Some(_) => {
                self.solver.grid_item_width(self.solver.tree[item].container, item, basis, None)
            }
            None => self.width_of(item, input),
        };
        let outcome =
            self.solver.measure(item, ConstraintSpace { width, height: Height::Auto, basis });
        LayoutOutput::from_outer_size(Size { width, height: outcome.height })
    }
}

/// The columns and the rows of an item, counted from zero at the first implicit track.
pub(super) fn tracks_of(at: &taffy::DetailedGridItemsInfo) -> [Range<usize>; 2] {
    [(at.column_start, at.column_end), (at.row_start, at.row_end)]
        .map(|(start, end)| usize::from(start) - 1..usize::from(end) - 1)
}

/// The reverse of [`tracks_of`], in a grid with so many tracks before its explicit ones, and of those.
fn lines_around(tracks: Range<usize>, before: u16, explicit: u16) -> Line<GridPlacement> {
    Line { start: tracks.start, end: tracks.end }.map(|line| {
        let line = line as i16 - before as i16;
        GridPlacement::from_line_index(if line < 0 { line - explicit as i16 - 1 } else { line + 1 })
    })
}

fn is_line(placement: &GridPlacement) -> bool {
    matches!(placement, GridPlacement::Line(_) | GridPlacement::NamedLine(..))
}

/// The track sizes of an axis, less those that repeat as often as they fit.
fn tracks_along(style: &mut Style, axis: usize) -> impl Iterator<Item = &mut TrackSizingFunction> {
    let (template, implicit) = match axis {
        COLUMNS => (&mut style.grid_template_columns, &mut style.grid_auto_columns),
        _ => (&mut style.grid_template_rows, &mut style.grid_auto_rows),
    };
    let explicit = template.iter_mut().flat_map(|entry| match entry {
        GridTemplateComponent::Single(track) => std::slice::from_mut(track),
        GridTemplateComponent::Repeat(all) => match all.count {
            RepetitionCount::Count(_) => &mut all.tracks[..],
            _ => &mut [],
        },
    });
    explicit.chain(implicit)
}

impl TraversePartialTree for TrackSizer<'_, '_> {
    type ChildIter<'c>
        = Map<Range<usize>, fn(usize) -> NodeId>
    where
        Self: 'c;

    fn child_ids(&self, _parent: NodeId) -> Self::ChildIter<'_> {
        (0..self.items.len()).map(NodeId::from)
    }

    fn child_count(&self, _parent: NodeId) -> usize {
        self.items.len()
    }

    fn get_child_id(&self, _parent: NodeId, index: usize) -> NodeId {
        NodeId::from(index)
    }
}

impl LayoutPartialTree for TrackSizer<'_, '_> {
    type CoreContainerStyle<'c>
        = &'c Style
    where
        Self: 'c;
    type CustomIdent = String;

    fn get_core_container_style(&self, _node: NodeId) -> &Style {
        &self.container
    }

    fn resolve_calc_value(&self, handle: CalcHandle, basis: f32) -> f32 {
        self.calcs.resolve(handle, basis)
    }

    // Items are placed in their areas afterwards, by the rules that all other boxes follow.
    fn set_unrounded_layout(&mut self, _node: NodeId, _layout: &taffy::Layout) {}

    fn compute_child_layout(&mut self, node: NodeId, input: LayoutInput) -> LayoutOutput {
        let ItemStyle { id: item, area_width, is_empty, .. } = self.items[usize::from(node)];
        let is_placing = input.run_mode == RunMode::PerformLayout;
        let is_width = !is_placing && input.axis == RequestedAxis::Horizontal;
        if is_empty {
            LayoutOutput::HIDDEN
        } else if is_width && self.measures[COLUMNS] {
            LayoutOutput::from_outer_size(Size { width: self.width_of(item, &input), height: 0.0 })
        } else if is_width || !self.measures[ROWS] || is_placing {
            LayoutOutput::HIDDEN
        } else {
            self.measure(item, area_width, &input)
        }
    }
}

impl LayoutGridContainer for TrackSizer<'_, '_> {
    type GridContainerStyle<'c>
        = &'c Style
    where
        Self: 'c;
    type GridItemStyle<'c>
        = &'c ItemStyle
    where
        Self: 'c;

    fn get_grid_container_style(&self, _node: NodeId) -> &Style {
        &self.container
    }

    fn get_grid_child_style(&self, node: NodeId) -> &ItemStyle {
        &self.items[usize::from(node)]
    }

    fn set_detailed_grid_info(&mut self, _node: NodeId, tracks: GridTracks) {
        self.tracks = Some(tracks);
    }
}
