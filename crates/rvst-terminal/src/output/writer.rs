//! Moves the cursor and writes the cells that differ.

use std::fmt::Write;

use super::pen::Pen;
use crate::screen::{Cell, Symbol, used_width};
use crate::{Depth, Screen};

/// Where the cursor is, counted from the first row that is drawn.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub row: usize,
    /// None after a symbol whose width terminals disagree on.
    pub column: Option<usize>,
    /// The last row that exists. Rows below it are made by line feeds, which scroll.
    pub last_row: usize,
}

pub(super) struct Writer<'a> {
    pub out: String,
    cursor: &'a mut Cursor,
    /// Whether rows count from the top of the terminal.
    is_absolute: bool,
    depth: Depth,
    pen: Pen,
}

/// Whether terminals may give it another width than we do, as they do with many emoji.
fn is_disputed(symbol: &Symbol) -> bool {
    match symbol {
        Symbol::Char(character) => {
            matches!(u32::from(*character), 0x2300..0x2500 | 0x25FD..0x2800 | 0x2B00..0x2C00 | 0x1F000..0x20000)
        }
        Symbol::Cluster(_) => true,
        Symbol::Tail => false,
    }
}

impl<'a> Writer<'a> {
    pub fn new(cursor: &'a mut Cursor, is_absolute: bool, depth: Depth) -> Self {
        Self { out: String::new(), cursor, is_absolute, depth, pen: Pen::default() }
    }

    pub fn reset_pen(&mut self) {
        self.pen.change(Pen::default(), &mut self.out);
    }

    pub fn move_to(&mut self, column: usize, row: usize) {
        let Cursor { row: from, last_row, .. } = *self.cursor;
        if row != from && self.is_absolute {
            let _ = write!(self.out, "\x1b[{};{}H", row + 1, column + 1);
            self.cursor.column = Some(column);
        } else if row < from {
            let _ = write!(self.out, "\x1b[{}A", from - row);
        } else if row > from && row <= last_row {
            let _ = write!(self.out, "\x1b[{}B", row - from);
        } else if row > from {
            // A new row takes the background of the pen.
            self.reset_pen();
            self.out.push('\r');
            self.out.extend(std::iter::repeat_n('\n', row - from));
            (self.cursor.column, self.cursor.last_row) = (Some(0), row);
        }
        match column {
            _ if self.cursor.column == Some(column) => {}
            0 => self.out.push('\r'),
            _ => drop(write!(self.out, "\x1b[{}G", column + 1)),
        }
        (self.cursor.row, self.cursor.column) = (row, Some(column));
    }

    fn take_pen(&mut self, cell: &Cell) {
        let own = Pen::of(cell, self.depth);
        if !self.pen.suits(own, &cell.symbol) {
            self.pen.change(own, &mut self.out);
        }
    }

    /// Turns a row that shows `old` into one that shows `new`. What `old` lacks is blank.
    pub fn row(&mut self, row: usize, old: &[Cell], new: &[Cell]) {
        if old == new {
            return;
        }
        let (used, mut is_spoilt) = (used_width(new), false);
        for (column, cell) in new[..used].iter().enumerate() {
            let is_wide = new.get(column + 1).is_some_and(|next| next.symbol == Symbol::Tail);
            let is_same = !is_spoilt && old.get(column).unwrap_or(&Cell::BLANK) == cell;
            if is_same || cell.symbol == Symbol::Tail {
                continue;
            }
            self.skip_to(column, row, new);
            self.take_pen(cell);
            let is_disputed = is_disputed(&cell.symbol);
            if is_disputed && is_wide {
                // Where it is drawn narrow, its second cell must not keep what was there.
                self.out.push_str("\x1b[2X");
            }
            cell.symbol.write(&mut self.out);
            // Where its parts are drawn one by one, they cover the cells after it.
            is_spoilt |= matches!(cell.symbol, Symbol::Cluster(_));
            let next = column + 1 + usize::from(is_wide);
            self.cursor.column = (!is_disputed && next < new.len()).then_some(next);
        }
        if used < new.len() && (is_spoilt || used_width(old) > used) {
            self.move_to(used, row);
            self.reset_pen();
            self.out.push_str("\x1b[K");
        }
    }

    /// Writing a few unchanged cells again is shorter than moving over them.
    fn skip_to(&mut self, column: usize, row: usize, cells: &[Cell]) {
        let from = self.cursor.column.filter(|&from| self.cursor.row == row && from < column);
        let is_easy = |cell: &Cell| {
            matches!(cell.symbol, Symbol::Char(' '..='~'))
                && self.pen.suits(Pen::of(cell, self.depth), &cell.symbol)
        };
        match from.map(|from| &cells[from..column]) {
            Some(gap) if gap.len() <= 4 && gap.iter().all(is_easy) => {
                gap.iter().for_each(|cell| cell.symbol.write(&mut self.out));
            }
            _ => self.move_to(column, row),
        }
    }
}

/// A screen as lines of coloured text, to be printed once.
pub fn styled_lines(screen: &Screen, depth: Depth) -> String {
    let mut cursor = Cursor::default();
    let mut writer = Writer::new(&mut cursor, false, depth);
    for row in &screen.rows {
        for cell in row[..used_width(row)].iter().filter(|cell| cell.symbol != Symbol::Tail) {
            writer.take_pen(cell);
            cell.symbol.write(&mut writer.out);
        }
        writer.reset_pen();
        writer.out.push('\n');
    }
    writer.out
}
