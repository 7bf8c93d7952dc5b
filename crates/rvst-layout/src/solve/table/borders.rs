//! `border-collapse: collapse`: which border wins on each edge between slots.
//!
//! <https://drafts.csswg.org/css2/#border-conflict-resolution>

use std::ops::Range;

use rvst_core::{Rect, Sides};
use rvst_style::values::BorderStyle;

use super::grid::Grid;
use crate::units::snap;
use crate::{BoxId, BoxTree, CollapsedBorder};

/// Past this many slots a table draws no collapsed borders.
const MAX_SLOTS: usize = 1 << 22;

#[derive(Clone, Copy)]
struct Edge {
    width: f32,
    style: BorderStyle,
    /// The box that it comes from, and which of its sides, clockwise from the top.
    source: (BoxId, u8),
}

impl Edge {
    const NONE: Self = Self { width: 0.0, style: BorderStyle::None, source: (BoxId::ROOT, 0) };
    const HIDDEN: Self = Self { style: BorderStyle::Hidden, ..Self::NONE };

    fn strength(&self) -> (bool, f32, Option<usize>) {
        use BorderStyle::*;
        let rank = [Inset, Groove, Outset, Ridge, Dotted, Dashed, Solid, Double]
            .iter()
            .position(|&each| each == self.style);
        (self.style == Hidden, self.width, rank)
    }
}

/// Columns are counted in the direction of writing.
#[derive(Default)]
pub(super) struct Edges {
    columns: usize,
    rows: usize,
    rtl: bool,
    /// Above each slot, and below the last row.
    horizontal: Vec<Edge>,
    /// Before each slot, and after the last column.
    vertical: Vec<Edge>,
}

impl Edges {
    pub fn new(tree: &BoxTree, table: BoxId, grid: &Grid) -> Self {
        let (rows, columns) = (grid.rows.len(), grid.columns);
        if rows * columns == 0 || rows * columns > MAX_SLOTS {
            return Self::default();
        }
        let (horizontal, vertical) =
            (vec![Edge::NONE; (rows + 1) * columns], vec![Edge::NONE; rows * (columns + 1)]);
        let mut edges = Self { columns, rows, rtl: tree[table].is_rtl(), horizontal, vertical };
        // Of equal borders the first to be offered wins, so the order here is CSS's.
        for (index, row) in grid.rows.iter().enumerate() {
            for cell in grid.cells_of(row) {
                let rows = index..index + usize::from(cell.rows);
                edges.hide_inside(rows.clone(), cell.column_range());
                edges.offer(tree, cell.id, rows, cell.column_range());
            }
        }
        for (index, row) in grid.rows.iter().enumerate() {
            edges.offer(tree, row.id, index..index + 1, 0..columns);
        }
        for (id, range) in grid.sections.iter().filter(|(_, range)| !range.is_empty()) {
            edges.offer(tree, *id, range.clone(), 0..columns);
        }
        for (id, range) in &grid.column_boxes {
            edges.offer(tree, *id, 0..rows, range.clone());
        }
        edges.offer(tree, table, 0..rows, 0..columns);
        edges
    }

    fn hide_inside(&mut self, rows: Range<usize>, columns: Range<usize>) {
        for row in rows.clone() {
            let vertical = row * (self.columns + 1);
            self.vertical[vertical + columns.start + 1..vertical + columns.end].fill(Edge::HIDDEN);
            if row > rows.start {
                self.horizontal[row * self.columns..][columns.clone()].fill(Edge::HIDDEN);
            }
        }
    }

    fn offer(&mut self, tree: &BoxTree, id: BoxId, rows: Range<usize>, columns: Range<usize>) {
        let style = &tree[id].style;
        let (widths, styles) = (style.border_widths().to_array(), style.border_styles().to_array());
        let (left, right) =
            if self.rtl { (columns.end, columns.start) } else { (columns.start, columns.end) };
        for (side, line) in [rows.start, right, rows.end, left].into_iter().enumerate() {
            let edge =
                Edge { width: snap(widths[side]), style: styles[side], source: (id, side as u8) };
            if edge.width == 0.0 && edge.style != BorderStyle::Hidden {
                continue;
            }
            let contest = |known: &mut Edge| {
                if edge.strength() > known.strength() {
                    *known = edge;
                }
            };
            if side % 2 == 0 {
                self.horizontal[line * self.columns..][columns.clone()]
                    .iter_mut()
                    .for_each(contest);
            } else {
                rows.clone()
                    .for_each(|row| contest(&mut self.vertical[row * (self.columns + 1) + line]));
            }
        }
    }

    /// Half of the widest edge along each side of some slots.
    pub fn halves(&self, rows: Range<usize>, columns: Range<usize>) -> Sides<f32> {
        if self.horizontal.is_empty() {
            return Sides::default();
        }
        let level = |line: usize| {
            self.horizontal[line * self.columns..][columns.clone()]
                .iter()
                .map(|edge| edge.width)
                .fold(0.0, f32::max)
        };
        let upright = |line: usize| {
            rows.clone()
                .map(|row| self.vertical[row * (self.columns + 1) + line].width)
                .fold(0.0, f32::max)
        };
        let (start, end) = (upright(columns.start), upright(columns.end));
        let (left, right) = if self.rtl { (end, start) } else { (start, end) };
        Sides { top: level(rows.start), right, bottom: level(rows.end), left }
            .map(|width| width / 2.0)
    }

    /// The widest vertical and horizontal edges that meet where two grid lines cross.
    fn joint(&self, row: usize, column: usize) -> (f32, f32) {
        let upright = (row.saturating_sub(1)..(row + 1).min(self.rows))
            .map(|row| self.vertical[row * (self.columns + 1) + column].width);
        let level = (column.saturating_sub(1)..(column + 1).min(self.columns))
            .map(|column| self.horizontal[row * self.columns + column].width);
        (upright.fold(0.0, f32::max), level.fold(0.0, f32::max))
    }

    /// What is drawn, given where the grid lines are. Like edges in a row become one.
    pub fn borders(&self, tree: &BoxTree, xs: &[f32], ys: &[f32]) -> Vec<CollapsedBorder> {
        let mut borders: Vec<CollapsedBorder> = Vec::new();
        let mut add = |edge: &Edge, rect: Rect, horizontal: bool| {
            let color =
                tree[edge.source.0].style.border_colors().to_array()[usize::from(edge.source.1)];
            let new = CollapsedBorder { rect, horizontal, style: edge.style, color };
            let continues = |last: &CollapsedBorder| {
                let is_level = (last.rect.y, last.rect.height) == (rect.y, rect.height)
                    && rect.x <= last.rect.right()
                    && rect.right() >= last.rect.x;
                let is_upright = (last.rect.x, last.rect.width) == (rect.x, rect.width)
                    && rect.y <= last.rect.bottom();
                (last.horizontal, last.style, last.color) == (horizontal, new.style, color)
                    && if horizontal { is_level } else { is_upright }
            };
            match borders.last_mut().filter(|last| continues(last)) {
                Some(last) => last.rect = last.rect.union(rect),
                None => borders.push(new),
            }
        };
        for (column, row) in
            (0..=self.columns).flat_map(|column| (0..self.rows).map(move |row| (column, row)))
        {
            let edge = &self.vertical[row * (self.columns + 1) + column];
            if edge.width > 0.0 {
                let (top, bottom) = (
                    ys[row] - self.joint(row, column).1 / 2.0,
                    ys[row + 1] + self.joint(row + 1, column).1 / 2.0,
                );
                add(
                    edge,
                    Rect::new(xs[column] - edge.width / 2.0, top, edge.width, bottom - top),
                    false,
                );
            }
        }
        for (index, edge) in self.horizontal.iter().enumerate().filter(|(_, edge)| edge.width > 0.0)
        {
            let (row, column) = (index / self.columns, index % self.columns);
            let (first, last) = if self.rtl { (column + 1, column) } else { (column, column + 1) };
            let (left, right) = (
                xs[first] - self.joint(row, first).0 / 2.0,
                xs[last] + self.joint(row, last).0 / 2.0,
            );
            add(edge, Rect::new(left, ys[row] - edge.width / 2.0, right - left, edge.width), true);
        }
        let thickness = |border: &CollapsedBorder| {
            if border.horizontal { border.rect.height } else { border.rect.width }
        };
        borders.sort_by(|a, b| thickness(a).total_cmp(&thickness(b)));
        borders
    }
}
