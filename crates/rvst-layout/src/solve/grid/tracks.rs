//! One grid and its items, as the tree that Taffy's grid algorithm runs on.

use std::iter::Map;
use std::ops::Range;

use taffy::{
    AvailableSpace, Baselines, CalcHandle, LayoutGridContainer, LayoutInput, LayoutOutput,
    LayoutPartialTree, NodeId, RequestedAxis, RunMode, Size, SizingMode, Style,
    TraversePartialTree,
};

use super::GridTracks;
use super::style::{Calcs, ItemStyle, container_style};
use crate::solve::{Basis, Fit, Height, Room, Solver, Space};
use crate::units::snap_near;
use crate::{BoxFlags, BoxId};

/// Items are numbered from zero; this is the container.
const CONTAINER: NodeId = NodeId::new(u64::MAX);

pub(super) struct TrackSizer<'a, 'b> {
    solver: &'a mut Solver<'b>,
    id: BoxId,
    pub container: Style,
    pub items: Vec<(BoxId, ItemStyle)>,
    calcs: Calcs,
    /// Whether only the widths are wanted, so that no item is laid out.
    widths_only: bool,
    pub tracks: Option<GridTracks>,
}

impl<'a, 'b> TrackSizer<'a, 'b> {
    pub fn new(solver: &'a mut Solver<'b>, id: BoxId) -> Self {
        let (tree, mut calcs) = (&*solver.tree, Calcs::default());
        let own = &tree[id];
        let container = container_style(&own.style, own.is_rtl(), &mut calcs);
        let in_flow = own.children.iter().filter(|&&child| !tree[child].is(BoxFlags::OUT_OF_FLOW));
        let items = in_flow
            .map(|&child| (child, ItemStyle::new(&tree[child], &own.style, &mut calcs)))
            .collect();
        Self { solver, id, container, items, calcs, widths_only: false, tracks: None }
    }

    /// Runs the algorithm, and returns the size of the content box.
    pub fn run(&mut self, width: AvailableSpace, height: Option<f32>) -> Size<f32> {
        self.widths_only = !width.is_definite();
        let input = LayoutInput {
            run_mode: if self.widths_only { RunMode::ComputeSize } else { RunMode::PerformLayout },
            sizing_mode: SizingMode::InherentSize,
            axis: if self.widths_only { RequestedAxis::Horizontal } else { RequestedAxis::Both },
            known_dimensions: Size { width: width.into_option(), height },
            known_dimensions_are_definite: Size { width: true, height: true },
            parent_size: Size::NONE,
            available_space: Size { width, height: AvailableSpace::MaxContent },
            vertical_margins_are_collapsible: taffy::Line::FALSE,
        };
        taffy::compute_grid_layout(self, CONTAINER, input).size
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
            Room { available, fit: Fit::Shrink, basis_width: None, basis_height, height: None },
        )
    }

    fn measure(&mut self, item: BoxId, input: &LayoutInput) -> LayoutOutput {
        let area = input.parent_size.width.or(input.available_space.width.into_option());
        let basis = Basis { width: snap_near(area.unwrap_or(0.0)), height: None };
        let width = match area {
            Some(_) => self.solver.grid_item_width(self.id, item, basis, None),
            None => self.width_of(item, input),
        };
        let outcome = self.solver.measure(item, Space { width, height: Height::Auto, basis });
        let mut output = LayoutOutput::from_outer_size(Size { width, height: outcome.height });
        output.baselines = Baselines::from_first(outcome.first_baseline);
        output
    }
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
        let (item, style) = &self.items[usize::from(node)];
        let (item, is_baseline_aligned) = (*item, style.is_baseline_aligned);
        let is_placing = input.run_mode == RunMode::PerformLayout;
        if !is_placing && input.axis == RequestedAxis::Horizontal {
            LayoutOutput::from_outer_size(Size { width: self.width_of(item, &input), height: 0.0 })
        } else if self.widths_only || (is_placing && !is_baseline_aligned) {
            LayoutOutput::HIDDEN
        } else {
            self.measure(item, &input)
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
        &self.items[usize::from(node)].1
    }

    fn set_detailed_grid_info(&mut self, _node: NodeId, tracks: GridTracks) {
        self.tracks = Some(tracks);
    }
}
