//! Subgrids: their items size the tracks of the grid around them, and they then take those tracks.
//!
//! Taffy knows no subgrid. So a grid that holds one is sized an axis at a time, with the items of
//! each subgrid standing in for it on lines that were found beforehand.
//!
//! <https://drafts.csswg.org/css-grid-2/#subgrids>

use std::ops::Range;

use rvst_core::{Rect, Sides};
use rvst_style::ComputedStyle;
use taffy::AvailableSpace;

use super::GridTracks;
use super::style::SubgridTracks;
use super::tracks::TrackSizer;
use crate::solve::Solver;
use crate::tree::Constraints;
use crate::units::{across, resolve, snap_near};
use crate::{BoxId, BoxKind, LayoutBox};

/// Indices into pairs that hold something for each axis.
pub(super) const COLUMNS: usize = 0;
pub(super) const ROWS: usize = 1;

/// An item on the tracks of the outermost grid, which are counted from zero.
#[derive(Clone)]
struct Placed {
    id: BoxId,
    tracks: [Range<usize>; 2],
    /// The edges of the subgrids that it touches, and what their gaps add: both count as its margin.
    extra: Sides<f32>,
    /// The width of its area, once columns are sized.
    width: f32,
}

fn template(style: &ComputedStyle, axis: usize) -> Option<&rvst_style::values::TrackList> {
    [&style.grid.grid_template_columns, &style.grid.grid_template_rows][axis].as_deref()
}

impl LayoutBox {
    pub(super) fn is_subgrid(&self, axis: usize) -> bool {
        self.kind == BoxKind::Grid && template(&self.style, axis).is_some_and(|list| list.subgrid)
    }
}

/// The start and the length of some tracks side by side.
fn extent(positions: &[taffy::Line<f32>], tracks: Range<usize>) -> (f32, f32) {
    let spanned = positions.get(tracks).unwrap_or_default();
    let start = spanned.iter().map(|track| track.start).reduce(f32::min).unwrap_or(0.0);
    let end = spanned.iter().map(|track| track.end).fold(start, f32::max);
    (snap_near(start), snap_near(end) - snap_near(start))
}

impl<'a> Solver<'a> {
    pub(super) fn holds_subgrid(&self, id: BoxId) -> bool {
        let mut children = self.tree[id].children.iter().map(|&child| &self.tree[child]);
        children.any(|child| child.is_subgrid(COLUMNS) || child.is_subgrid(ROWS))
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
    fn place_only(
        &mut self,
        id: BoxId,
        width: f32,
        height: Option<f32>,
    ) -> Option<(Vec<Placed>, GridTracks)> {
        let mut sizer = TrackSizer::new(self, id);
        sizer.measures = [false; 2];
        sizer.run(AvailableSpace::Definite(width), height);
        let (items, tracks) = (std::mem::take(&mut sizer.items), sizer.tracks.take()?);
        let span = |start: u16, end: u16| usize::from(start) - 1..usize::from(end) - 1;
        let placed = items.iter().zip(&tracks.items).map(|(item, at)| Placed {
            id: item.id,
            tracks: [span(at.column_start, at.column_end), span(at.row_start, at.row_end)],
            extra: Sides::default(),
            width: 0.0,
        });
        let placed: Vec<Placed> = placed.collect();
        for item in &placed {
            for (axis, outer) in [&tracks.columns, &tracks.rows].into_iter().enumerate() {
                if self.tree[item.id].is_subgrid(axis) {
                    let Range { start, end } = item.tracks[axis];
                    let names =
                        (start..=end).map(|line| outer.names_for_line(line).to_vec()).collect();
                    self.tree[item.id].rare_mut().inherited[axis] = Some(Box::new(SubgridTracks {
                        sizes: vec![0.0; end - start],
                        gap: 0.0,
                        names,
                    }));
                }
            }
        }
        Some((placed, tracks))
    }

    /// A grid's own gap along an axis. A subgrid that has none takes that of the grid around it.
    fn own_gap(&self, id: BoxId, axis: usize) -> Option<f32> {
        let flex = &self.tree[id].style.flex;
        [&flex.column_gap, &flex.row_gap][axis].as_ref().map(|gap| resolve(gap, 0.0))
    }

    /// Adds an item to `flat`, or in its place the items of a subgrid along this axis. `gaps` are
    /// those of the outermost grid and of the item's own.
    fn flatten(&mut self, item: Placed, axis: usize, gaps: (f32, f32), flat: &mut Vec<Placed>) {
        if !self.tree[item.id].is_subgrid(axis) {
            return flat.push(item);
        }
        let edges = self.outer_edges(item.id);
        let inner_width = (item.width - across(edges)).max(0.0);
        let Some((inside, _)) = self.place_only(item.id, inner_width, None) else { return };
        let columns = if axis == ROWS {
            self.size_columns(item.id, &inside, AvailableSpace::Definite(inner_width)).1
        } else {
            None
        };
        let (outer, rtl) = (item.tracks[axis].clone(), self.tree[item.id].is_rtl());
        let gap = self.own_gap(item.id, axis).unwrap_or(gaps.1);
        for mut child in inside {
            child.width = columns.as_ref().map_or(0.0, |sized| {
                extent(&sized.columns.positions, child.tracks[COLUMNS].clone()).1
            });
            let end = (outer.start + child.tracks[axis].end).min(outer.end);
            child.tracks[axis] = (outer.start + child.tracks[axis].start).min(end - 1)..end;
            let touches = [child.tracks[axis].start == outer.start, end == outer.end];
            let edge = |touches: bool, own: f32, around: f32| {
                if touches { own + around } else { (gap - gaps.0) / 2.0 }
            };
            if axis == ROWS {
                (child.extra.top, child.extra.bottom) = (
                    edge(touches[0], edges.top, item.extra.top),
                    edge(touches[1], edges.bottom, item.extra.bottom),
                );
            } else {
                child.extra.left = edge(touches[usize::from(rtl)], edges.left, item.extra.left);
                child.extra.right = edge(touches[usize::from(!rtl)], edges.right, item.extra.right);
            }
            self.flatten(child, axis, (gaps.0, gap), flat);
        }
    }

    /// A sizer for one axis of a grid, with the items of its subgrids in their place.
    fn sizer_along(&mut self, id: BoxId, items: &[Placed], axis: usize) -> TrackSizer<'_, 'a> {
        let mut flat = Vec::new();
        let gap = self.own_gap(id, axis).unwrap_or(0.0);
        items.iter().for_each(|item| self.flatten(item.clone(), axis, (gap, gap), &mut flat));
        let mut sizer = TrackSizer::without_items(self, id);
        sizer.measures = [axis == COLUMNS, axis == ROWS];
        for item in flat {
            sizer.add_fixed_item(item.id, axis, item.tracks[axis].clone(), item.extra, item.width);
        }
        sizer
    }

    /// Returns the width of the columns together, and where they are if `width` is definite.
    fn size_columns(
        &mut self,
        id: BoxId,
        items: &[Placed],
        width: AvailableSpace,
    ) -> (f32, Option<GridTracks>) {
        let mut sizer = self.sizer_along(id, items, COLUMNS);
        let whole = sizer.run(width, None).width;
        let tracks = sizer.tracks.take();
        if let Some(tracks) = &tracks {
            self.hand_down(id, items, COLUMNS, &tracks.columns.positions);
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
            let Some(spanned) = positions
                .get(item.tracks[axis].clone())
                .filter(|_| self.tree[item.id].is_subgrid(axis))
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
                (track.end
                    - track.start
                    - taken(index == 0, before)
                    - taken(index + 1 == spanned.len(), after))
                .max(0.0)
            };
            let sizes = spanned.iter().enumerate().map(size).collect();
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
        self.place_only(id, 0.0, None)
            .map_or(0.0, |(items, _)| self.size_columns(id, &items, width).0)
    }

    /// Returns the grid's height, its tracks, and each item with its area and first row.
    pub(super) fn size_with_subgrids(
        &mut self,
        id: BoxId,
        width: f32,
        constraints: &Constraints,
    ) -> Option<super::Sizes> {
        let (mut items, _) = self.place_only(id, width, constraints.height)?;
        let mut tracks = self.size_columns(id, &items, AvailableSpace::Definite(width)).1?;
        for item in &mut items {
            item.width = extent(&tracks.columns.positions, item.tracks[COLUMNS].clone()).1;
        }
        let mut sizer = self.sizer_along(id, &items, ROWS);
        let height = sizer.run_for(width, constraints);
        tracks.rows = sizer.tracks.take()?.rows;
        self.hand_down(id, &items, ROWS, &tracks.rows.positions);
        let area = |item: &Placed| {
            let (x, width) = extent(&tracks.columns.positions, item.tracks[COLUMNS].clone());
            let (y, height) = extent(&tracks.rows.positions, item.tracks[ROWS].clone());
            (item.id, Rect::new(x, y, width, height), item.tracks[ROWS].start as u16)
        };
        let areas = items.iter().map(area).collect();
        Some(super::Sizes { height, tracks, areas })
    }
}
