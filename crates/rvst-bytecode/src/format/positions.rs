//! The table that gives each offset in a function's code its place in the source.
//!
//! An entry is the step from the last: a byte for short steps in offset and line together, or a
//! zero and then the two; and after either, the step in column.

use super::bytes::{Reader, put_number, put_signed};
use crate::function::Position;

/// A short entry's line goes one back at most, and this many steps are possible.
const LINE_STEPS: usize = 5;
const MAX_SHORT_OFFSET: usize = 254 / LINE_STEPS - 1;

/// The offsets at which the position changes, in order.
pub(super) type Table = Vec<(usize, Position)>;

pub(super) fn read(bytes: &[u8], [mut line, mut column]: Position) -> Option<Table> {
    let (mut reader, mut offset) = (Reader(bytes), 0);
    let mut table = vec![(0, [line, column])];
    while let Some(first) = reader.byte() {
        let (further, down) = match usize::from(first).checked_sub(1) {
            Some(both) => (both / LINE_STEPS, (both % LINE_STEPS) as i32 - 1),
            None => (reader.number()?, reader.signed()?),
        };
        (offset, line, column) = (offset + further, line + down, column + reader.signed()?);
        table.push((offset, [line, column]));
    }
    Some(table)
}

pub(super) fn write(table: &Table, start: Position) -> Vec<u8> {
    let (mut out, mut last) = (Vec::new(), (0, start));
    for &(offset, [line, column]) in table {
        let (further, down) = (offset - last.0, line - last.1[0]);
        match usize::try_from(down + 1) {
            Ok(step) if step < LINE_STEPS && further <= MAX_SHORT_OFFSET => {
                out.push((1 + further * LINE_STEPS + step) as u8);
            }
            _ => {
                out.push(0);
                put_number(&mut out, further);
                put_signed(&mut out, down);
            }
        }
        put_signed(&mut out, column - last.1[1]);
        last = (offset, [line, column]);
    }
    out
}
