//! Grid containers. Taffy sizes the tracks; the items are then laid out in their areas.
//!
//! <https://drafts.csswg.org/css-grid-2/#layout-algorithm>

mod baselines;
mod inherited;
mod style;
mod subgrid;
mod tracks;

use rvst_core::{Point, Rect, Sides};
use rvst_style::values::{AlignKeyword, Alignment, Sizing};
use taffy::AvailableSpace;

pub(crate) use baselines::BaselineShim;
pub(crate) use inherited::SubgridTracks;

use super::align::{Axis, auto_margins, self_or_items};
use super::{
    AutoWidth, Basis, BoxEdges, ConstraintSpace, Height, LayoutOutput, Solver, WidthConstraints,
};
use crate::tree::{Constraints, Content, Widths};
use crate::units::{across, down, snap_near, snap_up};
use crate::{BoxId, BoxKind};
use subgrid::{COLUMNS, ROWS};
use tracks::TrackSizer;

/// Where the tracks of a grid lie in its content box.
pub(crate) type GridTracks = taffy::DetailedGridInfo<String>;

/// What track sizing comes to.
struct Sizes {
    height: f32,
    tracks: GridTracks,
    /// Each item with its area in the content box, and its first row.
    areas: Vec<(BoxId, Rect, u16)>,
}

/// An item that has its size.
struct SizedItem {
    id: BoxId,
    area: Rect,
    row: u16,
    outcome: LayoutOutput,
    align: Alignment,
}

fn area_from(left: f32, top: f32, right: f32, bottom: f32) -> Rect {
    Rect::from_edges(snap_near(left), snap_near(top), snap_near(right), snap_near(bottom))
}

impl Solver<'_> {
    pub(super) fn grid_widths(&mut self, id: BoxId, percent_basis: Option<f32>) -> Widths {
        let spaces = [AvailableSpace::MinContent, AvailableSpace::MaxContent];
        let [min, max] = if self.shares_baselines(id, COLUMNS) {
            self.speculatively(id, |solver| {
                spaces.map(|space| solver.width_with_subgrids(id, space))
            })
        } else if self.holds_subgrid(id) {
            spaces.map(|space| self.width_with_subgrids(id, space))
        } else {
            let mut sizer = TrackSizer::new(self, id);
            spaces.map(|space| sizer.run(space, percent_basis).width)
        };
        Widths { min: snap_up(min), max: snap_up(max) }
    }

    fn size_tracks(&mut self, id: BoxId, width: f32, constraints: &Constraints) -> Option<Sizes> {
        let has_shims = [COLUMNS, ROWS].into_iter().any(|axis| self.shares_baselines(id, axis));
        if has_shims || self.holds_subgrid(id) {
            return self.size_with_subgrids(id, width, constraints);
        }
        let mut sizer = TrackSizer::new(self, id);
        let height = sizer.run_for(width, constraints);
        let tracks = sizer.tracks.take()?;
        let areas = sizer.items.iter().enumerate().filter_map(|(index, item)| {
            let (at, size) = tracks.item_grid_area(index)?;
            let area = area_from(at.x, at.y, at.x + size.width, at.y + size.height);
            Some((item.id, area, tracks.items[index].row_start))
        });
        let areas = areas.collect();
        Some(Sizes { height, tracks, areas })
    }

    pub(super) fn lay_out_grid(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
    ) -> Content {
        let width = (constraints.width - frame.across).max(0.0);
        // Steps 1 to 3: place the items, find the container's size, and run the grid sizing algorithm.
        let Some(Sizes { height, mut tracks, areas }) = self.size_tracks(id, width, constraints)
        else {
            return Content::default();
        };
        // Step 4: lay each item out in its grid area.
        let size = |(item, area, row): (BoxId, Rect, u16)| {
            self.size_grid_item(id, item, area.translate(frame.origin()), row)
        };
        let sized: Vec<SizedItem> = areas.into_iter().map(size).collect();
        tracks.items = Vec::new();
        self.tree[id].rare_mut().tracks = Some(Box::new(tracks));
        let baseline = self.place_grid_items(id, &sized);
        Content { height, first_baseline: baseline, last_baseline: baseline, ..Content::default() }
    }

    /// `height` is what the item is stretched to, if it is.
    fn grid_item_width(
        &mut self,
        grid: BoxId,
        item: BoxId,
        basis: Basis,
        height: Option<f32>,
    ) -> f32 {
        let own = &self.tree[item];
        let margins = self.margins(item, basis.width);
        let justify =
            self_or_items(own.style.flex.justify_self, self.tree[grid].style.flex.justify_items);
        let available = basis.width - margins.left.unwrap_or(0.0) - margins.right.unwrap_or(0.0);
        if self.is_subgrid(item, COLUMNS) {
            return available.max(self.frame(item, basis.width).across);
        }
        let fit = match justify.keyword {
            _ if margins.left.is_none() || margins.right.is_none() => AutoWidth::Shrink,
            AlignKeyword::Normal if own.kind == BoxKind::Replaced => AutoWidth::Shrink,
            AlignKeyword::Normal
                if own.style.size.aspect_ratio.value().is_some() && !own.role.is_control() =>
            {
                AutoWidth::Fill
            }
            AlignKeyword::Normal | AlignKeyword::Stretch => AutoWidth::Stretch,
            _ => AutoWidth::Shrink,
        };
        self.used_width(
            item,
            WidthConstraints { height, ..WidthConstraints::new(basis, available, fit) },
        )
    }

    fn size_grid_item(&mut self, grid: BoxId, id: BoxId, area: Rect, row: u16) -> SizedItem {
        let basis = Basis { width: area.width, height: Some(area.height) };
        let (frame, margins) = (self.frame(id, area.width), self.margins(id, area.width));
        let own = &self.tree[id];
        let align =
            self_or_items(own.style.flex.align_self, self.tree[grid].style.flex.align_items);
        let stretches = match align.keyword {
            _ if own.style.size.height != Sizing::Auto => false,
            AlignKeyword::Normal => {
                own.kind != BoxKind::Replaced && self.ratio(id, &frame).is_none()
            }
            other => other == AlignKeyword::Stretch,
        };
        let room = margins
            .top
            .zip(margins.bottom)
            .filter(|_| stretches)
            .map(|(top, bottom)| area.height - top - bottom);
        let stretched = if self.is_subgrid(id, ROWS) {
            Some((area.height - down(self.fixed_margins(id, area.width))).max(frame.down))
        } else {
            room.map(|room| self.height_limits(id, &frame, basis.height).clamp(room))
        };
        let width = self.grid_item_width(grid, id, basis, stretched);
        let outcome = self.layout(
            id,
            ConstraintSpace { width, height: stretched.map_or(Height::Auto, Height::Fixed), basis },
        );
        self.tree[id].margin = margins.map(|side| side.unwrap_or(0.0));
        SizedItem { id, area, row, outcome, align }
    }

    /// Returns the grid's baseline.
    fn place_grid_items(&mut self, grid: BoxId, items: &[SizedItem]) -> Option<f32> {
        let (rtl, justify_items) =
            (self.tree[grid].is_rtl(), self.tree[grid].style.flex.justify_items);
        let mut first: Option<((u16, bool, f32), f32)> = None;
        for item in items {
            let (own, area) = (&self.tree[item.id], item.area);
            let (margins, fixed) = (self.margins(item.id, area.width), own.margin);
            let free = (
                area.width - own.rect.width - across(fixed),
                area.height - own.rect.height - down(fixed),
            );
            let justify = self_or_items(own.style.flex.justify_self, justify_items);
            let is_shared = item.align.keyword == AlignKeyword::Baseline;
            let horizontal = auto_margins(margins.left, margins.right, free.0);
            let vertical = auto_margins(margins.top, margins.bottom, free.1);
            let aligned = |axis: usize, free: f32| {
                let is_across = axis == COLUMNS;
                let (along, alignment) = if is_across {
                    (Axis::horizontal(rtl), justify)
                } else {
                    (Axis::VERTICAL, item.align)
                };
                self.baseline_offset(item.id, axis, free).unwrap_or_else(|| {
                    along.offset(alignment, free, own.is_flipped_in(own.view, is_across))
                })
            };
            let x = horizontal.map_or_else(|| fixed.left + aligned(COLUMNS, free.0), |auto| auto.0);
            let y = vertical.map_or_else(|| fixed.top + aligned(ROWS, free.1), |auto| auto.0);
            let order = (item.row, !is_shared, if rtl { -area.right() } else { area.x });
            if first.is_none_or(|(least, _)| order < least) {
                first =
                    Some((order, area.y + y + self.item_baseline(item.id, &item.outcome, false)));
            }
            let (left, right) = horizontal.unwrap_or((fixed.left, fixed.right));
            let (top, bottom) = vertical.unwrap_or((fixed.top, fixed.bottom));
            let own = &mut self.tree[item.id];
            own.margin = Sides { top, right, bottom, left };
            let offset = self.relative_offset(
                item.id,
                Basis { width: area.width, height: Some(area.height) },
                rtl,
            );
            self.place(item.id, area.origin() + Point::new(x, y) + offset);
        }
        first.map(|(_, baseline)| baseline)
    }

    /// The containing block that a grid gives an absolute descendant.
    pub(super) fn absolute_grid_area(&self, grid: BoxId, child: BoxId) -> Option<Rect> {
        let own = &self.tree[grid];
        let tracks = own.rare.as_ref()?.tracks.as_ref()?;
        let origin = own.flow_rect(own.content_box()).origin();
        let whole = own.flow_rect(own.padding_box()).translate(Point::ZERO - origin);
        let whole = taffy::Rect {
            left: whole.x,
            right: whole.right(),
            top: whole.y,
            bottom: whole.bottom(),
        };
        let direction = if own.is_rtl() { taffy::Direction::Rtl } else { taffy::Direction::Ltr };
        let style = &self.tree[child].style;
        let area = tracks.resolve_absolute_grid_area(
            style::rows_of(style),
            style::columns_of(style),
            direction,
            whole,
        );
        Some(own.physical_rect(
            area_from(area.left, area.top, area.right, area.bottom).translate(origin),
        ))
    }
}
