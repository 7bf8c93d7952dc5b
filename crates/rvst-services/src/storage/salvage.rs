//! Reads the sound rows of a file that SQLite refuses, page by page.
//!
//! SQLite gives up on a whole page for one bad byte, and on the whole file for a bad header or root.
//! The layout is that of <https://sqlite.org/fileformat2.html>.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::{fs, io};

use rusqlite::types::ValueRef;

use super::database::literal;
use super::{Items, with_suffix};

/// SQLite's default, which every store has.
const PAGE_BYTES: usize = 4096;
/// The table is the first thing made in a store.
const ROOT_PAGE: u32 = 2;
const INTERIOR: u8 = 0x05;
const LEAF: u8 = 0x0d;

struct Row {
    id: u64,
    key: String,
    value: String,
}

pub(super) fn read(file: &Path) -> io::Result<Items> {
    let log = match fs::read(with_suffix(file, "-wal")) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        log => log?,
    };
    let content = fs::read(file)?;
    let mut pages = Pages((1..).zip(content.chunks(PAGE_BYTES)).collect());
    pages.apply_log(&log);

    let mut leaves = pages.leaves();
    // Where a key is found twice, a sound page has the later word.
    leaves.sort_by_key(|page| page[0] != LEAF);
    let mut keys = HashSet::new();
    let mut rows: Vec<_> = leaves.into_iter().flat_map(|page| pages.rows(page)).collect();
    rows.retain(|row| keys.insert(row.key.clone()));
    rows.sort_by_key(|row| row.id);
    Ok(rows.into_iter().map(|row| (row.key, row.value)).collect())
}

struct Pages<'a>(HashMap<u32, &'a [u8]>);

impl<'a> Pages<'a> {
    /// Takes in each whole transaction: <https://sqlite.org/fileformat2.html#walformat>.
    fn apply_log(&mut self, log: &'a [u8]) {
        let Some((header, frames)) = log.split_at_checked(32) else { return };
        let word = if header[3] & 1 == 1 { u32::from_be_bytes } else { u32::from_le_bytes };
        let add = |sums: [u32; 2], bytes: &[u8]| {
            bytes.as_chunks().0.as_chunks().0.iter().fold(sums, |[first, second], &[x, y]| {
                let first = first.wrapping_add(word(x)).wrapping_add(second);
                [first, second.wrapping_add(word(y)).wrapping_add(first)]
            })
        };
        let (mut sums, mut uncommitted) = (add([0, 0], &header[..24]), Vec::new());
        for frame in frames.chunks_exact(24 + PAGE_BYTES) {
            sums = add(add(sums, &frame[..8]), &frame[24..]);
            if sums.map(Some) != [u32_at(frame, 16), u32_at(frame, 20)] {
                return;
            }
            uncommitted.extend(u32_at(frame, 0).map(|number| (number, &frame[24..])));
            if u32_at(frame, 4) != Some(0) {
                self.0.extend(uncommitted.drain(..));
            }
        }
    }

    /// The pages that the table's tree leads to. If it is broken, also those that it may have led to.
    fn leaves(&self) -> Vec<&'a [u8]> {
        let (mut leaves, mut visited, mut is_whole) = (Vec::new(), HashSet::new(), true);
        let mut waiting = vec![Some(ROOT_PAGE)];
        while let Some(number) = waiting.pop() {
            let number = number.filter(|&number| number > 1 && visited.insert(number));
            match number.and_then(|number| self.0.get(&number)) {
                Some(page) if page[0] == INTERIOR => {
                    let count = u16_at(page, 3).unwrap_or(0);
                    is_whole &= count > 0;
                    waiting.push(u32_at(page, 8));
                    waiting.extend((0..count).map(|at| u32_at(page, u16_at(page, 12 + 2 * at)?)));
                }
                Some(&page) => {
                    is_whole &= page[0] == LEAF;
                    leaves.push(page);
                }
                None => is_whole = false,
            }
        }
        if !is_whole {
            // Free pages still hold rows that were removed.
            visited.extend(self.free().chain([1]));
            let strays = self.0.iter().filter(|(number, _)| !visited.contains(number));
            leaves.extend(strays.map(|(_, &page)| page).filter(|page| page[0] == LEAF));
        }
        leaves
    }

    /// <https://sqlite.org/fileformat2.html#the_freelist>
    fn free(&self) -> impl Iterator<Item = u32> {
        let linked = |page: &[u8], at| self.0.get(&u32_at(page, at)?).copied();
        let first = self.0.get(&1).and_then(|header| linked(header, 32));
        let trunks = std::iter::successors(first, move |trunk| linked(trunk, 0));
        trunks.take(self.0.len()).flat_map(|trunk| {
            (0..u32_at(trunk, 4).unwrap_or(0) as usize).map_while(|at| u32_at(trunk, 8 + 4 * at))
        })
    }

    fn rows(&self, page: &[u8]) -> Vec<Row> {
        let mut starts = BTreeSet::new();
        let counted = u16_at(page, 3).filter(|_| page[0] == LEAF && is_accounted_for(page));
        for slot in (8..page.len()).step_by(2).take(counted.unwrap_or(usize::MAX)) {
            // With no count to trust, the pointers end where the cells begin.
            if starts.first().is_some_and(|&first| first <= slot) {
                break;
            }
            starts.extend(u16_at(page, slot).filter(|&at| self.cell(page, at).is_some()));
        }
        let mut rows = Vec::new();
        while let Some(start) = starts.pop_first() {
            if let Some((row, end)) = self.cell(page, start) {
                rows.push(row);
                // Cells lie end to end, which finds those whose pointers are lost.
                starts.insert(end);
            }
        }
        rows
    }

    /// A row and the place where its cell ends: <https://sqlite.org/fileformat2.html#b_tree_pages>.
    fn cell(&self, page: &[u8], start: usize) -> Option<(Row, usize)> {
        const MOST_LOCAL: usize = PAGE_BYTES - 35;
        const LEAST_LOCAL: usize = (PAGE_BYTES - 12) * 32 / 255 - 23;
        let mut rest = page.get(start..)?;
        let (length, id) = (usize::try_from(varint(&mut rest)?).ok()?, varint(&mut rest)?);
        let mut record = if length <= MOST_LOCAL {
            rest.split_off(..length)?.to_vec()
        } else {
            let local = LEAST_LOCAL + (length - LEAST_LOCAL) % (PAGE_BYTES - 4);
            rest.split_off(..if local <= MOST_LOCAL { local } else { LEAST_LOCAL })?.to_vec()
        };
        // Checked before the overflow pages are followed, since most guesses are wrong.
        let (key, value) = columns(&record, length)?;
        if record.len() < length {
            let (mut link, mut visited) = (rest.split_off(..4)?, HashSet::new());
            while record.len() < length {
                let number = u32_at(link, 0).filter(|&number| visited.insert(number))?;
                link = self.0.get(&number)?;
                record.extend(link.get(4..PAGE_BYTES.min(4 + length - record.len()))?);
            }
        }
        let row = Row { id, key: key.read(&record)?, value: value.read(&record)? };
        Some((row, page.len() - rest.len()))
    }
}

/// Whether a leaf's count of cells is likely right: the lowest of them is where the header says.
fn is_accounted_for(page: &[u8]) -> bool {
    let pointers = (0..u16_at(page, 3).unwrap_or(0)).map(|at| u16_at(page, 8 + 2 * at));
    pointers.min().unwrap_or(Some(PAGE_BYTES)) == u16_at(page, 5)
}

struct Column {
    bytes: std::ops::Range<usize>,
    is_text: bool,
}

impl Column {
    fn read(self, record: &[u8]) -> Option<String> {
        let bytes = str::from_utf8(record.get(self.bytes)?).ok()?.as_bytes();
        Some(literal(if self.is_text { ValueRef::Text(bytes) } else { ValueRef::Blob(bytes) }))
    }
}

/// The two strings that fill a record exactly: <https://sqlite.org/fileformat2.html#record_format>.
fn columns(record: &[u8], length: usize) -> Option<(Column, Column)> {
    let (&header_length, _) = record.split_first()?;
    let (mut end, mut types) = (header_length.into(), record.get(1..header_length.into())?);
    let mut next = || {
        let serial = usize::try_from(varint(&mut types)?).ok()?;
        let start: usize = end;
        end = start.checked_add(serial.checked_sub(12)? / 2)?;
        Some(Column { bytes: start..end, is_text: serial % 2 == 1 })
    };
    let both = (next()?, next()?);
    (types.is_empty() && end == length).then_some(both)
}

/// No number in a store needs the ninth byte.
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let last = bytes.iter().take(8).position(|byte| byte & 0x80 == 0)?;
    Some(bytes.split_off(..=last)?.iter().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f)))
}

fn u16_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}
