//! A grid of terminal cells, in which a wide character takes two.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::printable;
use crate::snapshot::{Layout, SceneSnapshot};

pub(crate) const COLUMNS: usize = 160;
pub(crate) const ROWS: usize = 50;

pub(crate) struct Grid {
    /// The second half of a wide character is empty.
    rows: Vec<Vec<String>>,
    cell: (f64, f64),
}

impl Grid {
    pub fn new(scene: &SceneSnapshot, columns: usize, rows: usize) -> Self {
        let (columns, rows) = (columns.clamp(1, 2000), rows.clamp(1, 2000));
        Self {
            rows: vec![vec![" ".to_owned(); columns]; rows],
            cell: (scene.viewport_w / columns as f64, scene.viewport_h / rows as f64),
        }
    }

    /// The columns and rows that a rectangle covers, of which there is at least one.
    pub fn cells(&self, rect: Layout) -> (Range<usize>, Range<usize>) {
        let span = |from: f64, size: f64, cell: f64, count: usize| {
            let start = ((from / cell).round() as usize).min(count - 1);
            start..(((from + size) / cell).round() as usize).clamp(start + 1, count)
        };
        (
            span(rect.x, rect.w, self.cell.0, self.rows[0].len()),
            span(rect.y, rect.h, self.cell.1, self.rows.len()),
        )
    }

    pub fn set(&mut self, column: usize, row: usize, content: impl Into<String>) {
        let cells = &mut self.rows[row];
        if cells[column].is_empty() {
            cells[column - 1] = " ".to_owned();
        }
        if let Some(next) = cells.get_mut(column + 1).filter(|next| next.is_empty()) {
            *next = " ".to_owned();
        }
        cells[column] = content.into();
    }

    /// Writes text from the start of the columns, going on in the rows below.
    pub fn write(&mut self, columns: Range<usize>, mut rows: Range<usize>, text: &str) {
        let (text, mut column) = (printable(text), columns.start);
        let end = if rows.len() == 1 { self.rows[0].len() } else { columns.end };
        for grapheme in text.graphemes(true).filter(|grapheme| grapheme.width() > 0) {
            let width = grapheme.width().min(2);
            if column + width > end {
                (column, rows.start) = (columns.start, rows.start + 1);
            }
            if rows.is_empty() || column + width > end {
                return;
            }
            (column..column + width).for_each(|each| self.set(each, rows.start, " "));
            self.rows[rows.start][column] = grapheme.to_owned();
            if width == 2 {
                self.rows[rows.start][column + 1].clear();
            }
            column += width;
        }
    }

    /// Writes each visible text and field value where it is.
    pub fn label(&mut self, scene: &SceneSnapshot, kept: &rustc_hash::FxHashSet<u32>) {
        let keep = |node: &crate::snapshot::SceneNode| {
            kept.contains(&node.id)
                || (node.is_text() && node.parent.is_some_and(|parent| kept.contains(&parent)))
        };
        for node in scene.nodes.iter().filter(|node| node.hidden_by.is_empty() && keep(node)) {
            let text = if node.is_text() { &node.text } else { &node.value };
            if let (Some(text), Some(shown)) = (text, node.shown) {
                let (columns, rows) = self.cells(shown);
                let middle =
                    (((shown.y + shown.h / 2.0) / self.cell.1) as usize).min(self.rows.len() - 1);
                let fits = text.width() <= columns.len() || rows.len() < 3;
                let indent = usize::from(!node.is_text() && columns.len() > 2);
                self.write(
                    columns.start + indent..columns.end,
                    if fits { middle..middle + 1 } else { rows },
                    text,
                );
            }
        }
    }

    pub fn finish(self) -> String {
        self.rows.into_iter().map(|row| row.concat() + "\n").collect()
    }
}
