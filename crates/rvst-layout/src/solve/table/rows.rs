//! The heights of a table's rows, and the layout of the cells in them.
//!
//! <https://drafts.csswg.org/css-tables-3/#height-distribution>

use rvst_core::Point;
use rvst_style::values::{LengthPercentage, Sizing, VerticalAlign, VerticalKeyword, Visibility};

use super::Tracks;
use super::grid::{Cell, Grid, Row};
use crate::BoxId;
use crate::solve::{Basis, ConstraintSpace, Height, LayoutOutput, Solver};
use crate::tree::{CacheEntry, Constraints, Content};
use crate::units::{snap, snap_near};

/// What a row comes to.
#[derive(Clone, Copy)]
pub(super) struct RowSize {
    pub height: f32,
    /// Where the cells that align by their baseline put it.
    pub baseline: Option<f32>,
    /// Whether it has a height of its own, so that it is the last to be stretched.
    is_fixed: bool,
    /// Whether its cells are still laid out from an earlier time, for its height then.
    is_known: bool,
}

impl RowSize {
    /// Grows towards a height by at most `extra`, and returns by how much.
    pub fn claim(&mut self, height: f32, extra: f32) -> f32 {
        let more = (height - self.height).min(extra).max(0.0);
        (self.height, self.is_fixed) = (self.height + more, self.is_fixed || height > 0.0);
        more
    }
}

/// Stretches rows by `extra`: those without a height of their own if there are any.
pub(super) fn stretch(rows: &mut [RowSize], mut extra: f32) {
    let weights: [fn(&RowSize) -> f32; 4] = [
        |row| if row.is_fixed { 0.0 } else { row.height },
        |row| f32::from(u8::from(!row.is_fixed)),
        |row| row.height,
        |_| 1.0,
    ];
    let Some(weight) = weights.iter().find(|weight| rows.iter().any(|row| weight(row) > 0.0))
    else {
        return;
    };
    let mut left: f64 = rows.iter().map(|row| f64::from(weight(row))).sum();
    for row in rows.iter_mut().filter(|row| weight(row) > 0.0) {
        let own = f64::from(weight(row));
        let part = snap_near((f64::from(extra) * own / left.max(own)) as f32);
        (row.height, extra, left) = (row.height + part, extra - part, left - own);
    }
}

impl Solver<'_> {
    /// How much of a cell's spare height goes above its content; none if it aligns by its baseline.
    fn cell_share(&self, id: BoxId) -> Option<f32> {
        match self.tree[id].style.boxes.vertical_align {
            VerticalAlign::Keyword(VerticalKeyword::Top) => Some(0.0),
            VerticalAlign::Keyword(VerticalKeyword::Middle) => Some(0.5),
            VerticalAlign::Keyword(VerticalKeyword::Bottom) => Some(1.0),
            _ => None,
        }
    }

    fn cell_baseline(&self, id: BoxId, outcome: &LayoutOutput) -> Option<f32> {
        let own = &self.tree[id];
        let is_aligned = self.cell_share(id).is_none() && !outcome.is_empty;
        is_aligned.then(|| {
            outcome
                .first_baseline
                .unwrap_or(outcome.content_height - own.padding.bottom - own.border.bottom)
        })
    }

    fn measure_cell(&mut self, cell: &Cell, tracks: &Tracks) -> LayoutOutput {
        let basis = Basis { width: tracks.width, height: None };
        self.measure(
            cell.id,
            ConstraintSpace {
                width: tracks.cell_width(cell.column_range()),
                height: Height::Content,
                basis,
            },
        )
    }

    /// The `height` of a cell, a row or a row group, which is a minimum.
    pub fn given_height(&self, id: BoxId, basis: f32) -> Option<f32> {
        let Sizing::Length(height) = &self.tree[id].style.size.height else { return None };
        let height = snap(height.as_length()?);
        Some(if self.tree[id].is_cell() {
            self.frame(id, basis).outer_height(height)
        } else {
            height
        })
    }

    /// The greatest percentage that a row or one of its cells has for a height.
    pub(super) fn row_percentage(&self, row: &Row, cells: &[Cell]) -> f32 {
        let boxes = cells.iter().filter(|cell| cell.rows == 1).map(|cell| cell.id).chain([row.id]);
        boxes.fold(0.0, |most, id| match self.tree[id].style.size.height {
            Sizing::Length(LengthPercentage::Percent(fraction)) => fraction.max(most),
            _ => most,
        })
    }

    fn size_row(&mut self, row: &Row, cells: &[Cell], tracks: &Tracks) -> RowSize {
        let own = &self.tree[row.id];
        if let Some(CacheEntry { content, .. }) =
            own.cache.current.filter(|known| known.stamp == tracks.version)
        {
            return RowSize {
                height: content.height,
                baseline: content.first_baseline,
                is_fixed: !content.is_empty,
                is_known: true,
            };
        }
        let given = self.given_height(row.id, 0.0);
        let mut size = RowSize {
            height: given.unwrap_or(0.0),
            baseline: None,
            is_fixed: given.is_some(),
            is_known: false,
        };
        let mut descent: f32 = 0.0;
        for cell in cells {
            let outcome = self.measure_cell(cell, tracks);
            let baseline = self.cell_baseline(cell.id, &outcome);
            if let Some(baseline) = baseline {
                size.baseline = Some(size.baseline.map_or(baseline, |known| known.max(baseline)));
            }
            if cell.rows == 1 {
                let given = self.given_height(cell.id, tracks.width);
                size.is_fixed |= given.is_some();
                size.height = size.height.max(outcome.height).max(given.unwrap_or(0.0));
                descent = descent.max(baseline.map_or(0.0, |baseline| outcome.height - baseline));
            }
        }
        size.height = size.height.max(size.baseline.map_or(0.0, |baseline| baseline + descent));
        // A row keeps its size under the version of the columns that it was found for.
        let constraints = Constraints {
            width: 0.0,
            padding_basis: 0.0,
            height: None,
            percent_basis: None,
            min_height: 0.0,
            max_height: 0.0,
        };
        let content = Content {
            height: size.height,
            first_baseline: size.baseline,
            is_empty: !size.is_fixed,
            ..Content::default()
        };
        let stands_alone = cells.iter().all(|cell| cell.rows == 1);
        self.tree[row.id].cache.current =
            stands_alone.then_some(CacheEntry { constraints, content, stamp: tracks.version });
        size
    }

    pub(super) fn size_rows(&mut self, grid: &Grid, tracks: &Tracks) -> Vec<RowSize> {
        let mut sizes: Vec<RowSize> =
            grid.rows.iter().map(|row| self.size_row(row, grid.cells_of(row), tracks)).collect();
        let spanning = grid
            .rows
            .iter()
            .enumerate()
            .flat_map(|(index, row)| grid.cells_of(row).iter().map(move |cell| (index, cell)));
        let mut spanning: Vec<_> = spanning.filter(|(_, cell)| cell.rows > 1).collect();
        spanning.sort_by_key(|&(index, cell)| (index + usize::from(cell.rows), cell.rows));
        for (index, cell) in spanning {
            let wanted = self
                .measure_cell(cell, tracks)
                .height
                .max(self.given_height(cell.id, tracks.width).unwrap_or(0.0));
            let rows = &mut sizes[index..index + usize::from(cell.rows)];
            let extra = wanted - rows.iter().map(|row| row.height + tracks.spacing.y).sum::<f32>()
                + tracks.spacing.y;
            let first = if rows.iter().all(|row| row.height == 0.0) { rows.len() - 1 } else { 0 };
            if extra > 0.0 {
                stretch(&mut rows[first..], extra);
            }
        }
        sizes
    }

    pub(super) fn is_collapsed_row(&self, id: BoxId) -> bool {
        self.tree[id].style.ui.visibility == Visibility::Collapse
    }

    /// Lays out the cells of the first of `sizes`, unless they are as they should be already.
    pub(super) fn place_cells(
        &mut self,
        row: &Row,
        cells: &[Cell],
        sizes: &[RowSize],
        tracks: &Tracks,
    ) {
        let size = sizes[0];
        if size.is_known && self.tree[row.id].rect.height == size.height {
            return;
        }
        self.resize(row.id, tracks.width, size.height);
        self.tree[row.id].make_whole();
        self.touch(row.id);
        let basis = Basis { width: tracks.width, height: None };
        let is_row_definite = tracks.has_height || self.given_height(row.id, 0.0).is_some();
        for cell in cells {
            let spanned = &sizes[..usize::from(cell.rows)];
            let height = spanned.iter().map(|row| row.height + tracks.spacing.y).sum::<f32>()
                - tracks.spacing.y;
            let (x, width) =
                (tracks.extent(cell.column_range()).0, tracks.cell_width(cell.column_range()));
            // Measured again, so that the cell's cache keeps the result that the row's height rests on.
            self.measure_cell(cell, tracks);
            let is_definite = is_row_definite || self.given_height(cell.id, 0.0).is_some();
            let height = if is_definite { Height::Fixed(height) } else { Height::Flexed(height) };
            let outcome = self.layout(cell.id, ConstraintSpace { width, height, basis });
            let shift = match self.cell_share(cell.id) {
                Some(share) => snap((outcome.height - outcome.content_height) * share),
                None => size
                    .baseline
                    .zip(self.cell_baseline(cell.id, &outcome))
                    .map_or(0.0, |(row, own)| row - own),
            };
            self.shift_content(cell.id, shift.max(0.0));
            if cell.rows == 1 && self.is_collapsed_row(row.id) {
                self.resize(cell.id, width, 0.0);
            }
            let is_hidden = tracks.hidden_width(cell.column_range()).is_some();
            self.tree[cell.id].flags.set(crate::BoxFlags::CLAMPED_AWAY, is_hidden);
            if is_hidden {
                self.resize(cell.id, 0.0, self.tree[cell.id].rect.height);
            }
            let offset = self.relative_offset(cell.id, basis, tracks.rtl);
            self.place(cell.id, Point::new(x, 0.0) + offset);
        }
    }
}
