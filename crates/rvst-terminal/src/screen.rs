//! A picture made of cells.

use std::sync::Arc;

use crate::color::Color;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Attributes: u8 {
        const BOLD = 1 << 0;
        const FAINT = 1 << 1;
        const ITALIC = 1 << 2;
        const UNDERLINE = 1 << 3;
        const INVERSE = 1 << 4;
        const STRUCK = 1 << 5;
        const OVERLINE = 1 << 6;
    }
}

/// What a cell shows. It is never a control character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Char(char),
    /// A grapheme of several characters.
    Cluster(Arc<String>),
    /// The right half of the wide symbol before it.
    Tail,
}

impl Symbol {
    pub const SPACE: Self = Self::Char(' ');

    pub fn write(&self, out: &mut String) {
        match self {
            Self::Char(character) => out.push(*character),
            Self::Cluster(text) => out.push_str(text),
            Self::Tail => {}
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub symbol: Symbol,
    pub ink: Color,
    pub paper: Color,
    pub attributes: Attributes,
}

impl Cell {
    pub const BLANK: Self = Self {
        symbol: Symbol::SPACE,
        ink: Color::Foreground,
        paper: Color::Background,
        attributes: Attributes::empty(),
    };
}

/// How many cells there are up to the last that is not blank.
pub(crate) fn used_width(row: &[Cell]) -> usize {
    row.iter().rposition(|cell| *cell != Cell::BLANK).map_or(0, |last| last + 1)
}

/// Rows of cells, all of one width.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Screen {
    pub(crate) columns: usize,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// The column and row of the caret.
    pub caret: Option<(usize, usize)>,
}

impl Screen {
    pub(crate) fn new(columns: usize, rows: usize) -> Self {
        Self { columns, rows: vec![vec![Cell::BLANK; columns]; rows], caret: None }
    }

    /// Readies a cell for a new symbol: what is left of a wide one there becomes a space.
    pub(crate) fn vacate(&mut self, column: usize, row: usize) -> &mut Cell {
        let cells = &mut self.rows[row];
        if cells[column].symbol == Symbol::Tail {
            cells[column - 1].symbol = Symbol::SPACE;
        }
        if let Some(next) = cells.get_mut(column + 1).filter(|next| next.symbol == Symbol::Tail) {
            next.symbol = Symbol::SPACE;
        }
        &mut cells[column]
    }

    /// Each row as plain text, without the spaces at its end.
    pub fn lines(&self) -> Vec<String> {
        let line = |row: &Vec<Cell>| {
            let mut text = String::new();
            row.iter().for_each(|cell| cell.symbol.write(&mut text));
            text.truncate(text.trim_end_matches(' ').len());
            text
        };
        self.rows.iter().map(line).collect()
    }
}
