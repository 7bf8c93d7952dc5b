//! Tables. One box holds the captions and the grid, and its border and padding are the grid's.
//!
//! <https://drafts.csswg.org/css-tables-3/#table-layout-algorithm>

mod borders;
mod columns;
mod grid;
mod rows;

use std::ops::Range;

use rvst_core::{Point, Rect};
use rvst_style::values::{CaptionSide, Display, Sizing, Visibility};

use super::align::auto_margins;
use super::{AutoWidth, Basis, BoxEdges, ConstraintSpace, Height, Solver, WidthConstraints};
use crate::tree::{Constraints, Content, Widths};
use crate::units::{across, down, snap};
use crate::{BoxFlags, BoxId, BoxKind};
use borders::Edges;
use columns::Column;
use grid::Grid;
use rows::RowSize;

/// Where the columns are.
#[derive(Default, PartialEq)]
struct Tracks {
    /// The left edge and width of each, relative to the rows.
    columns: Vec<(f32, f32)>,
    /// The widths that collapsed columns would have.
    collapsed: Vec<Option<f32>>,
    /// The width of a row.
    width: f32,
    spacing: Point,
    rtl: bool,
    /// Whether the table has a height of its own.
    has_height: bool,
    /// Changes with any of the above, which is when the rows must be laid out again.
    version: u32,
}

impl Tracks {
    /// The width at which a cell is laid out although all its columns are collapsed.
    fn hidden_width(&self, range: Range<usize>) -> Option<f32> {
        self.collapsed[range].iter().copied().sum()
    }

    fn cell_width(&self, range: Range<usize>) -> f32 {
        self.hidden_width(range.clone()).unwrap_or_else(|| self.extent(range).1)
    }

    fn extent(&self, range: Range<usize>) -> (f32, f32) {
        let (Some(first), Some(last)) =
            (self.columns[range.clone()].first(), self.columns[range].last())
        else {
            return (0.0, 0.0);
        };
        let (left, right) = if self.rtl { (last, first) } else { (first, last) };
        (left.0, right.0 + right.1 - left.0)
    }
}

/// What a table keeps between layouts.
#[derive(Default)]
pub(crate) struct TableState {
    grid: Grid,
    edges: Edges,
    columns: Option<Vec<Column>>,
    tracks: Tracks,
}

impl Solver<'_> {
    /// Reads the structure of a table that has changed, and settles its collapsed borders.
    pub(super) fn prepare_table(&mut self, id: BoxId) {
        let grid = Grid::new(self.tree, id);
        let collapses = self.tree[id].is(BoxFlags::COLLAPSED_BORDERS);
        let edges = if collapses { Edges::new(self.tree, id, &grid) } else { Edges::default() };
        let old = self.tree[id].rare_mut().table.take().unwrap_or_default();
        let mut old_rows = old.grid.rows.iter().map(|row| old.grid.cells_of(row));
        let may_have_shifted = grid.has_spans || old.grid.has_spans;
        for (index, row) in grid.rows.iter().enumerate() {
            let (cells, before) = (grid.cells_of(row), old_rows.next().unwrap_or_default());
            // A cell from above may have pushed the cells of an unchanged row into other columns.
            let is_same = || {
                cells
                    .iter()
                    .map(|cell| (cell.id, cell.column, cell.rows))
                    .eq(before.iter().map(|cell| (cell.id, cell.column, cell.rows)))
            };
            let mut is_changed = may_have_shifted && !is_same();
            for cell in cells {
                let border =
                    edges.halves(index..index + usize::from(cell.rows), cell.column_range());
                let own = &mut self.tree[cell.id];
                if own.is(BoxFlags::COLLAPSED_BORDERS) != collapses
                    || (collapses && own.border != border)
                {
                    own.flags.set(BoxFlags::COLLAPSED_BORDERS, collapses);
                    own.border = border;
                    own.cache.clear();
                    is_changed = true;
                }
            }
            self.tree[row.id].flags.set(BoxFlags::COLLAPSED_BORDERS, collapses);
            if is_changed {
                self.tree[row.id].cache.clear();
            }
        }
        for (part, _) in grid.sections.iter().chain(&grid.column_boxes) {
            self.tree[*part].flags.set(BoxFlags::COLLAPSED_BORDERS, collapses);
        }
        if collapses {
            self.tree[id].border = edges.halves(0..grid.rows.len(), 0..grid.columns);
        }
        self.tree[id].rare_mut().table =
            Some(Box::new(TableState { grid, edges, columns: None, tracks: old.tracks }));
    }

    /// Whether a cell's content went from and to widths that other cells of its column exceed.
    pub(super) fn leaves_column_alone(&self, id: BoxId, old: Widths, new: Widths) -> bool {
        let (tree, own) = (&*self.tree, &self.tree[id]);
        let table = tree.ancestry(id).nth(3).filter(|_| own.is_cell()).map(|table| &tree[table]);
        let state = table
            .and_then(|table| table.rare.as_ref()?.table.as_ref())
            .filter(|state| !state.grid.has_spans);
        let index = || tree[own.container].children.iter().position(|&cell| cell == id);
        let Some(column) = state.and_then(|state| state.columns.as_ref()?.get(index()?)) else {
            return false;
        };
        let edges = self.frame(id, 0.0).across;
        column.is_held_beyond(old.plus(edges), new.plus(edges))
            && own.style.size.min_width == Sizing::Auto
            && own.style.size.max_width == Sizing::None
    }

    fn spacing(&self, id: BoxId) -> Point {
        let own = &self.tree[id];
        let spacing = own.style.text.border_spacing;
        if own.is(BoxFlags::COLLAPSED_BORDERS) {
            Point::ZERO
        } else {
            Point::new(snap(spacing.x), snap(spacing.y))
        }
    }

    /// Takes the state out of the table, with its columns measured.
    fn take_table(&mut self, id: BoxId) -> (Box<TableState>, Vec<Column>, f32) {
        let mut state = self.tree[id].rare_mut().table.take().unwrap_or_default();
        let spacing = self.spacing(id).x;
        let mut columns =
            state.columns.take().unwrap_or_else(|| self.measure_columns(id, &state.grid, spacing));
        for (column, range) in &state.grid.column_boxes {
            if self.tree[*column].style.ui.visibility == Visibility::Collapse {
                columns[range.clone()].iter_mut().for_each(Column::collapse);
            }
        }
        state.columns = Some(columns.clone());
        let count = columns.iter().filter(|column| column.is_real).count();
        (state, columns, if count == 0 { 0.0 } else { spacing * (count + 1) as f32 })
    }

    pub(super) fn table_widths(&mut self, id: BoxId) -> Widths {
        let (state, columns, gaps) = self.take_table(id);
        let own = &self.tree[id];
        let honours_percent = !own.is(BoxFlags::ITEM) && !self.tree[own.container].is_cell();
        let mut widths = columns::total_widths(&columns, honours_percent).plus(gaps);
        let edges = self.frame(id, 0.0).across;
        for &caption in &state.grid.captions {
            widths.include(Widths::both(self.contribution(caption, None).min - edges));
        }
        self.tree[id].rare_mut().table = Some(state);
        widths
    }

    fn tracks(
        &mut self,
        id: BoxId,
        columns: &[Column],
        room: f32,
        constraints: &Constraints,
        old: Tracks,
    ) -> Tracks {
        let widths = match self.has_fixed_layout(id) {
            true => columns::distribute_fixed(columns, room),
            false => columns::distribute(columns, room),
        };
        let spacing = if columns.is_empty() { Point::ZERO } else { self.spacing(id) };
        let rtl = self.tree[id].is_rtl();
        let mut tracks = Tracks {
            spacing,
            rtl,
            has_height: constraints.height.is_some(),
            collapsed: columns.iter().map(|column| column.collapsed).collect(),
            version: old.version,
            ..Tracks::default()
        };
        let mut is_first = true;
        for (width, column) in widths.into_iter().zip(columns) {
            let gap = if column.is_real && !is_first { spacing.x } else { 0.0 };
            is_first &= column.collapsed.is_some();
            tracks.columns.push((tracks.width + gap, width));
            tracks.width += gap + width;
        }
        if columns.is_empty() {
            tracks.width = room;
        }
        for (x, width) in tracks.columns.iter_mut().filter(|_| rtl) {
            *x = tracks.width - *x - *width;
        }
        if tracks != old || tracks.version == 0 {
            tracks.version = self.next_stamp();
        }
        tracks
    }

    pub(super) fn lay_out_table(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        frame: &BoxEdges,
    ) -> Content {
        let (mut state, columns, gaps) = self.take_table(id);
        // Distribute the assignable table width to the columns.
        let room = (constraints.width - frame.across - gaps).max(0.0);
        let tracks =
            self.tracks(id, &columns, room, constraints, std::mem::take(&mut state.tracks));
        let grid = &state.grid;
        let above = self.place_captions(grid, CaptionSide::Top, constraints.width, 0.0);
        // Row layout, and then distribute the table's height to the rows.
        let mut sizes = self.size_rows(grid, &tracks);
        // The height that a flex or grid container gives its item takes in the captions.
        let mut inner = *constraints;
        if self.tree[id].is(BoxFlags::ITEM) && self.tree[id].style.size.height == Sizing::Auto {
            let captions =
                above + self.place_captions(grid, CaptionSide::Bottom, constraints.width, 0.0);
            inner.height = inner.height.map(|height| height - captions);
        }
        let height = self.stretch_rows(grid, &mut sizes, &tracks, &inner);
        let origin =
            frame.origin() + Point::new(if gaps > 0.0 { tracks.spacing.x } else { 0.0 }, above);
        // Position the cells, the captions and the other boxes.
        let ys = self.place_sections(grid, &sizes, &tracks, origin);
        self.place_columns(grid, &tracks, origin.x, &ys);
        let bottom = above + height + frame.down;
        let below = self.place_captions(grid, CaptionSide::Bottom, constraints.width, bottom);

        let edge = |&(x, width): &(f32, f32), is_end: bool| {
            origin.x + if is_end != tracks.rtl { x + width } else { x }
        };
        let starts = tracks.columns.iter().map(|column| edge(column, false));
        let xs: Vec<f32> =
            starts.chain(tracks.columns.last().map(|column| edge(column, true))).collect();
        let borders = state.edges.borders(self.tree, &xs, &ys);
        let baseline = grid.rows.first().map(|row| {
            let inside = |cell: &grid::Cell| {
                self.tree[cell.id].padding.bottom + self.tree[cell.id].border.bottom
            };
            let bottom = || {
                sizes[0].height
                    - grid.cells_of(row).iter().map(inside).reduce(f32::min).unwrap_or(0.0)
            };
            ys[0] + sizes[0].baseline.unwrap_or_else(bottom)
        });
        state.tracks = tracks;
        let rare = self.tree[id].rare_mut();
        (rare.undecorated, rare.collapsed_borders, rare.table) =
            ((above, below), borders, Some(state));
        Content {
            height: above + height + below,
            first_baseline: baseline,
            last_baseline: baseline,
            ..Content::default()
        }
    }

    /// Stretches rows to the heights of their groups and of the table, and returns the latter.
    fn stretch_rows(
        &self,
        grid: &Grid,
        sizes: &mut [RowSize],
        tracks: &Tracks,
        constraints: &Constraints,
    ) -> f32 {
        let stacked = |sizes: &[RowSize]| {
            sizes.iter().map(|row| f64::from(row.height + tracks.spacing.y)).sum::<f64>() as f32
        };
        for (group, range) in &grid.sections {
            let extra = self.given_height(*group, 0.0).unwrap_or(0.0)
                - stacked(&sizes[range.clone()])
                + tracks.spacing.y;
            if extra > 0.0 {
                rows::stretch(&mut sizes[range.clone()], extra);
            }
        }
        let mut height = if sizes.is_empty() { 0.0 } else { stacked(sizes) + tracks.spacing.y };
        let mut extra = constraints.height.unwrap_or(constraints.min_height) - height;
        // Rows with a height in percent are served first.
        let whole = constraints.height.unwrap_or(0.0) - tracks.spacing.y * (sizes.len() + 1) as f32;
        for (row, size) in grid.rows.iter().zip(sizes.iter_mut()).filter(|_| whole > 0.0) {
            let more =
                size.claim(snap(self.row_percentage(row, grid.cells_of(row)) * whole), extra);
            (height, extra) = (height + more, extra - more);
        }
        if extra > 0.0 {
            let is_body = |(group, range): &&grid::Group| {
                self.tree[*group].style.boxes.display == Display::TableRowGroup && !range.is_empty()
            };
            let bodies = grid.sections.iter().filter(is_body).map(|(_, range)| range.clone());
            let range =
                bodies.reduce(|first, last| first.start..last.end).unwrap_or(0..sizes.len());
            rows::stretch(&mut sizes[range], extra);
            height += extra;
        }
        for (_, size) in
            grid.rows.iter().zip(sizes).filter(|(row, _)| self.is_collapsed_row(row.id))
        {
            height -= std::mem::take(&mut size.height) + tracks.spacing.y;
        }
        height
    }

    /// Returns the top of each row, and the bottom of the last.
    fn place_sections(
        &mut self,
        grid: &Grid,
        sizes: &[RowSize],
        tracks: &Tracks,
        origin: Point,
    ) -> Vec<f32> {
        let mut ys = Vec::with_capacity(sizes.len() + 1);
        let mut y = origin.y;
        let basis = Basis { width: tracks.width, height: None };
        for (group, range) in &grid.sections {
            let top = if range.is_empty() { y } else { y + tracks.spacing.y };
            for index in range.clone() {
                let row = &grid.rows[index];
                y += if self.is_collapsed_row(row.id) { 0.0 } else { tracks.spacing.y };
                ys.push(y);
                self.place_cells(row, grid.cells_of(row), &sizes[index..], tracks);
                let offset = self.relative_offset(row.id, basis, tracks.rtl);
                self.place(row.id, Point::new(0.0, y - top) + offset);
                y += sizes[index].height;
            }
            self.resize(*group, tracks.width, (y - top).max(0.0));
            self.tree[*group].make_whole();
            self.touch(*group);
            let offset = self.relative_offset(*group, basis, tracks.rtl);
            self.place(*group, Point::new(origin.x, top) + offset);
        }
        ys.push(y);
        ys
    }

    fn place_columns(&mut self, grid: &Grid, tracks: &Tracks, left: f32, ys: &[f32]) {
        let (top, bottom) = (ys[0], ys[ys.len() - 1]);
        for (id, range) in grid.column_boxes.iter().rev() {
            let (x, width) = tracks.extent(range.clone());
            let group = &self.tree[self.tree[*id].container];
            let origin =
                if group.kind == BoxKind::Column { group.rect.origin() } else { Point::ZERO };
            self.tree[*id].rect =
                Rect::new(left + x - origin.x, top - origin.y, width, bottom - top);
            self.touch(*id);
        }
    }

    /// Stacks the captions of one side from `top` down, and returns their height.
    fn place_captions(&mut self, grid: &Grid, side: CaptionSide, width: f32, top: f32) -> f32 {
        let (basis, mut height) = (Basis { width, height: None }, 0.0);
        for &caption in &grid.captions {
            if self.tree[caption].style.text.caption_side != side {
                continue;
            }
            let (margins, margin) =
                (self.margins(caption, width), self.fixed_margins(caption, width));
            let used = self.used_width(
                caption,
                WidthConstraints::new(basis, width - across(margin), AutoWidth::Fill),
            );
            let outcome =
                self.layout(caption, ConstraintSpace { width: used, height: Height::Auto, basis });
            let auto = auto_margins(margins.left, margins.right, width - across(margin) - used);
            self.tree[caption].margin = margin;
            let offset = self.relative_offset(caption, basis, false);
            self.place(
                caption,
                Point::new(auto.map_or(margin.left, |auto| auto.0), top + height + margin.top)
                    + offset,
            );
            height += outcome.height + down(margin);
        }
        height
    }
}
