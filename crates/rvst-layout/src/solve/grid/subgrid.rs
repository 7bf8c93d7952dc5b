//! Subgrids: their items size the tracks of the grid around them, and they then take those tracks.
//!
//! Taffy knows no subgrid. So a grid that holds one is sized an axis at a time, with the items of
//! each subgrid standing in for it on lines that were found beforehand. So is one whose items
//! share baselines.
//!
//! <https://drafts.csswg.org/css-grid-2/#subgrids>

use std::ops::Range;

use rvst_core::{Rect, Sides};
use rvst_style::ComputedStyle;
use rvst_style::values::{Contain, TrackList};
use taffy::AvailableSpace;

use super::GridTracks;
use super::inherited::SubgridTracks;
use super::tracks::{TrackSizer, tracks_of};
use crate::solve::Solver;
use crate::tree::Constraints;
use crate::units::{across, resolve, snap_near};
use crate::{BoxFlags, BoxId, BoxKind};

/// Indices into pairs that hold something for each axis.
pub(super) const COLUMNS: usize = 0;
pub(super) const ROWS: usize = 1;

/// An item on the tracks of the outermost grid, which are counted from zero.
#[derive(Clone)]
pub(super) struct Placed {
    pub id: BoxId,
    pub tracks: [Range<usize>; 2],
    /// The edges of the subgrids that it touches, and what their gaps add: both count as its margin.
    pub extra: Sides<f32>,
    /// The width of its area, once columns are sized.
    pub width: f32,
    /// Whether it stands for a subgrid itself, whose tracks and edges count even with no item in them.
    pub is_empty: bool,
}

/// A grid's items on its tracks, before any is measured.
struct Arrangement {
    items: Vec<Placed>,
    /// For each axis, how many tracks come before the explicit ones, and how many those are.
    counts: [(u16, u16); 2],
}

pub(super) fn template(style: &ComputedStyle, axis: usize) -> Option<&TrackList> {
    [&style.grid.grid_template_columns, &style.grid.grid_template_rows][axis].as_deref()
}

/// The start and the length of some tracks side by side.
fn extent(positions: &[taffy::Line<f32>], tracks: Range<usize>) -> (f32, f32) {
    let spanned = positions.get(tracks).unwrap_or_default();
    let start = spanned.iter().map(|track| track.start).reduce(f32::min).unwrap_or(0.0);
    let end = spanned.iter().map(|track| track.end).fold(start, f32::max);
    (snap_near(start), snap_near(end) - snap_near(start))
}

impl<'a> Solver<'a> {
    pub(super) fn is_subgrid(&self, id: BoxId, axis: usize) -> bool {
        let own = &self.tree[id];
        own.kind == BoxKind::Grid
            && template(&own.style, axis).is_some_and(|list| list.subgrid)
            && own.is(BoxFlags::ITEM)
            && !own.style.containment().intersects(Contain::LAYOUT | Contain::PAINT)
            && (self.tree[own.container].kind, self.tree[own.container].mode)
                == (BoxKind::Grid, own.mode)
    }

    pub(super) fn holds_subgrid(&self, id: BoxId) -> bool {
        self.tree[id]
            .children
            .iter()
            .any(|&child| self.is_subgrid(child, COLUMNS) || self.is_subgrid(child, ROWS))
    }

    /// Whether a subgrid counts its tracks from the other end than its parent does.
    fn is_reversed(&self, id: BoxId, axis: usize) -> bool {
        axis == COLUMNS && self.tree[id].is_rtl() != self.tree[self.tree[id].container].is_rtl()
    }

    /// The margin, border and padding of a box together.
    fn outer_edges(&self, id: BoxId) -> Sides<f32> {
        let (frame, margin) = (self.frame(id, 0.0), self.fixed_margins(id, 0.0));
        let [top, right, bottom, left] = std::array::from_fn(|side| {
            margin.to_array()[side] + frame.border.to_array()[side] + frame.padding.to_array()[side]
        });
        Sides { top, right, bottom, left }
    }

    /// Places a grid's items without measuring them, and tells its subgrids how many tracks they span.
    fn place_only(&mut self, id: BoxId, width: f32, height: Option<f32>) -> Option<Arrangement> {
        let mut sizer = TrackSizer::new(self, id);
        sizer.measures = [false; 2];
        sizer.run(AvailableSpace::Definite(width), height);
        let (items, tracks) = (std::mem::take(&mut sizer.items), sizer.tracks.take()?);

        let placed = |(item, at): (&super::style::ItemStyle, _)| Placed {
            id: item.id,
            tracks: tracks_of(at),
            extra: Sides::default(),
            width: 0.0,
            is_empty: false,
        };
        let items: Vec<Placed> = items.iter().zip(&tracks.items).map(placed).collect();
        for (item, axis) in items.iter().flat_map(|item| [(item, COLUMNS), (item, ROWS)]) {
            if self.is_subgrid(item.id, axis) {
                let (own, parent, spanned) =
                    (&self.tree[item.id].style, &self.tree[id].style, item.tracks[axis].clone());
                let inherited = SubgridTracks::new(
                    own,
                    parent,
                    &tracks,
                    axis,
                    spanned,
                    self.is_reversed(item.id, axis),
                );
                self.tree[item.id].rare_mut().inherited[axis] = Some(Box::new(inherited));
            }
        }
        let counts = [&tracks.columns, &tracks.rows]
            .map(|it| (it.negative_implicit_tracks, it.explicit_tracks));
        Some(Arrangement { items, counts })
    }

    /// A grid's own gap along an axis. A subgrid that has none takes that of the grid around it.
    fn own_gap(&self, id: BoxId, axis: usize) -> Option<f32> {
        let flex = &self.tree[id].style.flex;
        [&flex.column_gap, &flex.row_gap][axis].as_ref().map(|gap| resolve(gap, 0.0))
    }

    /// Adds an item to `flat`, or in its place the items of a subgrid along this axis. `gaps` are
    /// those of the outermost grid and of the item's own, and `rtl` is the outermost's direction.
    fn flatten(
        &mut self,
        item: Placed,
        axis: usize,
        gaps: (f32, f32),
        rtl: bool,
        flat: &mut Vec<Placed>,
    ) {
        if !self.is_subgrid(item.id, axis) {
            return flat.push(item);
        }
        let edges = self.outer_edges(item.id);
        let inner_width = (item.width - across(edges)).max(0.0);
        let Some(inside) = self.place_only(item.id, inner_width, None) else { return };
        let columns = if axis == ROWS {
            self.size_columns(item.id, &inside, AvailableSpace::Definite(inner_width)).1
        } else {
            None
        };
        let (outer, gap) =
            (item.tracks[axis].clone(), self.own_gap(item.id, axis).unwrap_or(gaps.1));
        let place = |mut child: Placed, tracks: Range<usize>, between: f32| {
            let touches = [tracks.start == outer.start, tracks.end == outer.end];
            let edge = |end: bool, own: f32, around: f32| {
                if touches[usize::from(end)] { own + around } else { between }
            };
            child.extra = match axis {
                ROWS => Sides {
                    top: edge(false, edges.top, item.extra.top),
                    bottom: edge(true, edges.bottom, item.extra.bottom),
                    ..Sides::default()
                },
                _ => Sides {
                    left: edge(rtl, edges.left, item.extra.left),
                    right: edge(!rtl, edges.right, item.extra.right),
                    ..Sides::default()
                },
            };
            child.tracks[axis] = tracks;
            child
        };
        let empty = Placed { is_empty: true, extra: Sides::default(), ..item.clone() };
        flat.extend(
            [outer.start, outer.end - 1].map(|track| place(empty.clone(), track..track + 1, 0.0)),
        );
        flat.push(empty);
        let is_mirrored = axis == COLUMNS && self.tree[item.id].is_rtl() != rtl;
        for mut child in inside.items {
            child.width = columns.as_ref().map_or(0.0, |sized| {
                extent(&sized.columns.positions, child.tracks[COLUMNS].clone()).1
            });
            let Range { start, end } = child.tracks[axis];
            let tracks = if is_mirrored {
                outer.end.saturating_sub(end)..outer.end.saturating_sub(start)
            } else {
                outer.start + start..outer.start + end
            };
            self.flatten(
                place(child, tracks, (gap - gaps.0) / 2.0),
                axis,
                (gaps.0, gap),
                rtl,
                flat,
            );
        }
    }

    /// A sizer for one axis of a grid, with the items of its subgrids in their place.
    fn sizer_along(&mut self, id: BoxId, grid: &Arrangement, axis: usize) -> TrackSizer<'_, 'a> {
        let mut flat = Vec::new();
        let gap = self.own_gap(id, axis).unwrap_or(0.0);
        let rtl = self.tree[id].is_rtl();
        grid.items
            .iter()
            .for_each(|item| self.flatten(item.clone(), axis, (gap, gap), rtl, &mut flat));
        if !self.is_subgrid(id, axis) {
            self.add_shims(&mut flat, axis, rtl);
        }
        let mut sizer = TrackSizer::without_items(self, id);
        sizer.measures = [axis == COLUMNS, axis == ROWS];
        flat.iter().for_each(|item| sizer.add_placed(item, axis, grid.counts[axis]));
        sizer
    }

    /// Returns the width of the columns together, and where they are if `width` is definite.
    fn size_columns(
        &mut self,
        id: BoxId,
        grid: &Arrangement,
        width: AvailableSpace,
    ) -> (f32, Option<GridTracks>) {
        let mut sizer = self.sizer_along(id, grid, COLUMNS);
        let whole = sizer.run(width, None).width;
        let tracks = sizer.tracks.take();
        if let Some(tracks) = &tracks {
            self.hand_down(id, &grid.items, COLUMNS, &tracks.columns.positions);
        }
        (whole, tracks)
    }

    /// Gives each subgrid among the items the sizes of the tracks that it spans.
    fn hand_down(
        &mut self,
        id: BoxId,
        items: &[Placed],
        axis: usize,
        positions: &[taffy::Line<f32>],
    ) {
        let rtl = self.tree[id].is_rtl();
        for item in items {
            let Some(spanned) =
                positions.get(item.tracks[axis].clone()).filter(|_| self.is_subgrid(item.id, axis))
            else {
                continue;
            };
            let edges = self.outer_edges(item.id);
            let (before, after) = match axis {
                ROWS => (edges.top, edges.bottom),
                _ if rtl => (edges.right, edges.left),
                _ => (edges.left, edges.right),
            };
            let outer_gap = spanned
                .get(1)
                .map_or(0.0, |next| (next.start - spanned[0].end).max(spanned[0].start - next.end));
            let gap = self.own_gap(item.id, axis).unwrap_or(outer_gap);
            let size = |(index, track): (usize, &taffy::Line<f32>)| {
                let taken = |is_outermost: bool, edge: f32| {
                    if is_outermost { edge } else { (gap - outer_gap) / 2.0 }
                };
                track.end
                    - track.start
                    - taken(index == 0, before)
                    - taken(index + 1 == spanned.len(), after)
            };
            let mut sizes: Vec<f32> = spanned.iter().enumerate().map(size).collect();
            if self.is_reversed(item.id, axis) {
                sizes.reverse();
            }
            let own = &mut self.tree[item.id];
            if let Some(inherited) = &mut own.rare_mut().inherited[axis] {
                (inherited.sizes, inherited.gap) = (sizes, gap);
            }
            // What a subgrid lays out depends on more than its constraints, so it caches nothing.
            own.cache.clear();
            (own.cache.incomplete, own.cache.depends_on_child_heights) = (true, true);
        }
    }

    pub(super) fn width_with_subgrids(&mut self, id: BoxId, width: AvailableSpace) -> f32 {
        self.place_only(id, 0.0, None).map_or(0.0, |grid| self.size_columns(id, &grid, width).0)
    }

    /// Returns the grid's height, its tracks, and each item with its area and first row.
    pub(super) fn size_with_subgrids(
        &mut self,
        id: BoxId,
        width: f32,
        constraints: &Constraints,
    ) -> Option<super::Sizes> {
        let mut grid = self.place_only(id, width, constraints.height)?;
        let mut tracks = self.size_columns(id, &grid, AvailableSpace::Definite(width)).1?;
        for item in &mut grid.items {
            item.width = extent(&tracks.columns.positions, item.tracks[COLUMNS].clone()).1;
        }
        let mut sizer = self.sizer_along(id, &grid, ROWS);
        let height = sizer.run_for(width, constraints);
        tracks.rows = sizer.tracks.take()?.rows;
        self.hand_down(id, &grid.items, ROWS, &tracks.rows.positions);
        let area = |item: &Placed| {
            let (x, width) = extent(&tracks.columns.positions, item.tracks[COLUMNS].clone());
            let (y, height) = extent(&tracks.rows.positions, item.tracks[ROWS].clone());
            (item.id, Rect::new(x, y, width, height), item.tracks[ROWS].start as u16)
        };
        let areas = grid.items.iter().map(area).collect();
        Some(super::Sizes { height, tracks, areas })
    }
}
