//! Which slots of a table its rows, columns and cells take.
//!
//! <https://html.spec.whatwg.org/multipage/tables.html#forming-a-table>

use std::ops::Range;

use rvst_style::values::Display;

use crate::{BoxId, BoxKind, BoxTree};

/// Cells that would begin beyond this column pile up in the last one.
const MAX_COLUMNS: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub id: BoxId,
    pub column: u16,
    pub columns: u16,
    pub rows: u16,
}

impl Cell {
    pub fn column_range(&self) -> Range<usize> {
        usize::from(self.column)..usize::from(self.column + self.columns)
    }
}

pub(super) struct Row {
    pub id: BoxId,
    cells: Range<u32>,
}

/// A row group or a column box, and the tracks that it covers.
pub(super) type Group = (BoxId, Range<usize>);

#[derive(Default)]
pub(super) struct Grid {
    pub captions: Vec<BoxId>,
    /// From the top down, so with the header first and the footer last.
    pub sections: Vec<Group>,
    /// Each group comes after its columns.
    pub column_boxes: Vec<Group>,
    pub rows: Vec<Row>,
    pub cells: Vec<Cell>,
    pub columns: usize,
    /// Whether any cell takes more than one slot.
    pub has_spans: bool,
}

fn span(tree: &BoxTree, id: BoxId) -> (usize, usize) {
    let (columns, rows) = tree[id].rare.as_ref().and_then(|rare| rare.span).unwrap_or((1, 1));
    (usize::from(columns), usize::from(rows))
}

impl Grid {
    pub fn new(tree: &BoxTree, table: BoxId) -> Self {
        let mut grid = Self::default();
        let (mut groups, mut declared) = (Vec::new(), 0);
        for &child in &tree[table].children {
            match tree[child].kind {
                BoxKind::RowGroup => groups.push(child),
                BoxKind::Column => grid.add_columns(tree, child, &mut declared),
                _ => grid.captions.push(child),
            }
        }
        let first =
            |display| groups.iter().copied().find(|&id| tree[id].style.boxes.display == display);
        let (header, footer) = (first(Display::TableHeaderGroup), first(Display::TableFooterGroup));
        groups.sort_by_key(|&id| i8::from(Some(id) == footer) - i8::from(Some(id) == header));
        for group in groups {
            grid.add_section(tree, group);
        }
        grid.columns = grid.columns.max(declared);
        grid
    }

    pub fn cells_of(&self, row: &Row) -> &[Cell] {
        &self.cells[row.cells.start as usize..row.cells.end as usize]
    }

    fn add_columns(&mut self, tree: &BoxTree, id: BoxId, next: &mut usize) {
        let start = *next;
        if tree[id].children.is_empty() {
            *next = (start + span(tree, id).0).min(MAX_COLUMNS);
        }
        for &column in &tree[id].children {
            self.add_columns(tree, column, next);
        }
        self.column_boxes.push((id, start..*next));
    }

    fn add_section(&mut self, tree: &BoxTree, group: BoxId) {
        let (first, rows) = (self.rows.len(), &tree[group].children);
        // For each column, the first row that no cell from above reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        for (index, &row) in rows.iter().enumerate() {
            let (start, mut column) = (self.cells.len() as u32, 0);
            for &id in &tree[row].children {
                while free_from.get(column).is_some_and(|&free| free > index) {
                    column += 1;
                }
                column = column.min(MAX_COLUMNS - 1);
                let (columns, down) = span(tree, id);
                let (columns, down) =
                    (columns.min(MAX_COLUMNS - column), down.min(rows.len() - index));
                if down > 1 {
                    free_from.resize(free_from.len().max(column + columns), 0);
                    free_from[column..column + columns].fill(index + down);
                }
                self.cells.push(Cell {
                    id,
                    column: column as u16,
                    columns: columns as u16,
                    rows: down as u16,
                });
                self.has_spans |= columns > 1 || down > 1;
                column += columns;
                self.columns = self.columns.max(column);
            }
            self.rows.push(Row { id: row, cells: start..self.cells.len() as u32 });
        }
        self.sections.push((group, first..self.rows.len()));
    }
}
