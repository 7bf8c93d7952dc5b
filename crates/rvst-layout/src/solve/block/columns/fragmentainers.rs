//! The columns that content is poured into, made as they are needed.
//!
//! Each column is a stretch of one tall column. Those of a container lie in the tall column of the
//! level above: that of an outer container, or at level zero the rows of `column-wrap`.
//!
//! <https://drafts.csswg.org/css-break-3/#fragmentation-model>

use super::balance::{Outcome, Plan};
use crate::tree::MarginStrut;

/// Past this many, the last column takes all that is left.
const MAX_COLUMNS: usize = 10_000;
/// The height of a column while its content is measured.
pub(super) const ENDLESS: f64 = 1.0e9;

/// How a multi-column container is divided.
#[derive(Clone, Copy, Default)]
pub(super) struct Container {
    pub count: usize,
    pub width: f64,
    /// The left edge of the first column, and the way from each to the next.
    pub left: f64,
    pub step: f64,
    /// The height of the content as one column.
    pub length: f64,
    /// The limits on the height of its content box.
    pub least: f64,
    pub most: f64,
    pub is_fixed: bool,
    pub balances: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    /// Its edges in the tall column.
    pub start: f64,
    pub end: f64,
    /// Its corner in the level above, and the column there.
    pub left: f64,
    pub top: f64,
    pub outer: usize,
    /// How far down content has come.
    pub used: f64,
    /// Whether it has only the rest of an outer column, so that a later one may be higher.
    pub is_short: bool,
}

/// Columns side by side.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub first: usize,
    pub height: f64,
    /// The most that its height could be.
    pub limit: f64,
    /// Whether content goes on in another row, and not in more columns.
    wraps: bool,
}

#[derive(Clone, Default)]
pub(super) struct Filled {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

/// The columns of one container while they are filled. Spanners part them into segments.
#[derive(Clone, Default)]
pub(super) struct Level {
    pub container: Container,
    pub filled: Filled,
    pub plans: Vec<Plan>,
    pub outcomes: Vec<Outcome>,
    /// Where in the level above its content box must end.
    pub floor: f64,
    /// Where the last row or spanner ended there, and the margin after it.
    pub cursor: f64,
    pub outer: usize,
    pub margin: MarginStrut,
    /// The first row of the open segment.
    first_row: usize,
    shortage: f64,
    tallest: f64,
}

impl Level {
    pub fn new(container: Container, plans: Vec<Plan>, top: f64, outer: usize) -> Self {
        let floor = top + container.most;
        Self { container, plans, floor, cursor: top, outer, ..Self::default() }
    }

    /// The first column since the last spanner.
    pub fn first_column(&self) -> usize {
        self.filled.rows.get(self.first_row).map_or(0, |row| row.first)
    }
}

pub(super) struct Fragmentainers {
    pub levels: Vec<Level>,
    /// Between the rows at level zero.
    row_gap: f64,
}

impl Fragmentainers {
    /// Rows begin at `top`. Without `column-wrap` the first is infinitely high.
    pub fn new(top: f64, row_height: f64, row_gap: f64) -> Self {
        let end = top + row_height.max(1.0);
        let first =
            Column { start: top, end, left: 0.0, top, outer: 0, used: 0.0, is_short: false };
        let filled = Filled { columns: vec![first], rows: Vec::new() };
        Self { levels: vec![Level { filled, ..Level::default() }], row_gap }
    }

    pub fn column(&self, level: usize, index: usize) -> Column {
        self.levels[level].filled.columns[index]
    }

    /// The column after one, unless that one never ends.
    pub fn next(&mut self, level: usize, index: usize) -> usize {
        let own = &mut self.levels[level];
        let (last, count) = (own.filled.columns[index], own.filled.columns.len());
        if last.end.is_infinite() {
            return index;
        } else if index + 1 < count {
            return index + 1;
        }
        let following =
            Column { start: last.end, end: last.end + (last.end - last.start), used: 0.0, ..last };
        match own.filled.rows.last().copied() {
            None => {
                let top = last.top + (last.end - last.start) + self.row_gap;
                own.filled.columns.push(Column { top, ..following });
            }
            Some(row) if row.wraps && count - row.first >= own.container.count => {
                self.report_row(level);
                let outer = self.next(level - 1, last.outer);
                self.open_row(level, last.end, self.column(level - 1, outer).start, outer);
            }
            Some(_) => {
                let left = last.left + own.container.step;
                own.filled.columns.push(Column { left, ..following });
            }
        }
        if count >= MAX_COLUMNS {
            self.levels[level].filled.columns[count].end = f64::INFINITY;
        }
        count
    }

    /// The column from `index` on in which something that ends at `y` does.
    pub fn column_ending(&mut self, level: usize, mut index: usize, y: f64) -> usize {
        while y > self.column(level, index).end {
            index = self.next(level, index);
        }
        index
    }

    /// Likewise for something that begins there.
    pub fn column_starting(&mut self, level: usize, index: usize, y: f64) -> usize {
        let index = self.column_ending(level, index, y);
        if y == self.column(level, index).end { self.next(level, index) } else { index }
    }

    /// Notes that content comes down to `y`, and has a stretch that should stay whole.
    pub fn fill(&mut self, level: usize, index: usize, y: f64, tallest: f64) {
        let own = &mut self.levels[level];
        let column = &mut own.filled.columns[index];
        column.used = column.used.max(y.min(column.end) - column.start);
        own.tallest = own.tallest.max(tallest);
    }

    /// Notes that so much more height would have let a column take more.
    pub fn lack(&mut self, level: usize, shortage: f64) {
        if shortage > 0.0 {
            self.levels[level].shortage = self.levels[level].shortage.min(shortage);
        }
    }

    fn open_row(&mut self, level: usize, start: f64, top: f64, outer: usize) {
        let around = self.column(level - 1, outer);
        let own = &mut self.levels[level];
        let (room, rest) = (around.end - top, (own.floor - top).max(0.0));
        let (plan, index) = (own.plans[own.outcomes.len()], own.filled.rows.len() - own.first_row);
        let (limit, is_full) = (room.min(rest).min(ENDLESS), plan.is_full(index));
        let height = if is_full { limit } else { plan.height(limit) };
        let (first, wraps) = (own.filled.columns.len(), is_full && room < rest);
        own.filled.rows.push(Row { first, height, limit, wraps });
        own.filled.columns.push(Column {
            start,
            // <https://drafts.csswg.org/css-break-3/#breaking-rules> gives each at least a pixel.
            end: start + height.max(1.0),
            left: own.container.left,
            top,
            outer,
            used: 0.0,
            is_short: wraps && top > around.start,
        });
        (own.shortage, own.tallest) = (f64::INFINITY, 0.0);
    }

    /// Tells the level above of the last row.
    fn report_row(&mut self, level: usize) {
        let own = &self.levels[level];
        let Some(row) = own.filled.rows.last().copied() else { return };
        let columns = &own.filled.columns[row.first..];
        let (Column { top, outer, .. }, shortage) = (columns[0], own.shortage);
        let used = columns.iter().map(|column| column.used).fold(0.0, f64::max);
        self.fill(level - 1, outer, top + used, own.tallest);
        if row.wraps {
            self.lack(level - 1, shortage);
        }
    }

    /// Begins the columns after a spanner, or the first ones. Returns the first of them.
    pub fn open_segment(&mut self, level: usize, start: f64) -> usize {
        let is_paged = self.column(level - 1, 0).end.is_finite();
        let own = &mut self.levels[level];
        if own.plans.len() == own.outcomes.len() {
            own.plans.push(Plan::new(is_paged));
        }
        own.first_row = own.filled.rows.len();
        let (mut top, mut outer) = (own.cursor + f64::from(own.margin.size()), own.outer);
        let has_more = top < own.floor;
        if has_more && top >= self.column(level - 1, outer).end {
            outer = self.next(level - 1, outer);
            top = self.column(level - 1, outer).start;
        }
        self.open_row(level, start, top, outer);
        self.levels[level].first_column()
    }

    /// Ends them at `y` in a column, or where other content ends. Returns that place.
    pub fn close_segment(&mut self, level: usize, index: usize, y: f64, is_last: bool) -> f64 {
        self.fill(level, index, y, 0.0);
        let own = &mut self.levels[level];
        let (first, Filled { columns, rows }) = (own.first_column(), &mut own.filled);
        let last_used = columns[first..].iter().rposition(|column| column.used > 0.0);
        let last = index.max(first + last_used.unwrap_or(0));
        columns.truncate(last + 1);
        rows.retain(|row| row.first <= last);
        let end = columns[last].start + columns[last].used;
        columns[last].end = end;
        let row = rows[rows.len() - 1];
        let lengths: Vec<f64> = columns[row.first..].iter().map(|column| column.used).collect();
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let Column { top, outer, .. } = columns[last];
        own.outcomes.push(Outcome {
            rows: rows.len() - own.first_row,
            lengths,
            limit: row.limit,
            shortage: own.shortage,
            tallest: own.tallest,
            is_last,
        });
        // Margins collapse across columns that have nothing in them.
        if last_used.is_some() {
            let height = if row.height < ENDLESS / 2.0 { row.height } else { longest };
            (own.cursor, own.outer, own.margin) = (top + height, outer, MarginStrut::default());
            self.report_row(level);
        }
        end
    }
}
