//! The payload of a packaged app: named files that are read in place.
//!
//! The format, little-endian: the 8 bytes `RVSTPAK\x01`; the files' contents; an index with, for
//! each file, a `u32` name length, the name, a `u64` offset and a `u64` length; a `u64` with the
//! index's offset. Offsets count from the payload's start. A payload only ever meets the runtime
//! that it was packaged with.

use std::collections::{BTreeMap, HashMap};

const MAGIC: &[u8; 8] = b"RVSTPAK\x01";

/// The index does not fit the payload.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("the app inside this program is damaged")]
pub struct Damaged;

/// Files that live as long as the process.
#[derive(Clone, Default)]
pub struct Archive(BTreeMap<&'static str, &'static [u8]>);

impl Archive {
    /// Reads the index, and checks that every file lies within the payload.
    pub fn open(payload: &'static [u8]) -> Result<Self, Damaged> {
        read_index(payload).map(Self).ok_or(Damaged)
    }

    /// A file's content.
    pub fn get(&self, name: &str) -> Option<&'static [u8]> {
        self.0.get(name).copied()
    }

    /// The names of all files.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.keys().copied()
    }
}

pub(super) fn read_index(payload: &[u8]) -> Option<BTreeMap<&str, &[u8]>> {
    let (body, start) = payload.split_last_chunk().filter(|_| payload.starts_with(MAGIC))?;
    let mut index = body.get(usize::try_from(u64::from_le_bytes(*start)).ok()?..)?;
    let mut files = BTreeMap::new();
    while !index.is_empty() {
        let length = u32::from_le_bytes(take(&mut index)?) as usize;
        let name = std::str::from_utf8(index.split_off(..length)?).ok()?;
        let mut number = || usize::try_from(u64::from_le_bytes(take(&mut index)?)).ok();
        let (offset, length) = (number()?, number()?);
        files.insert(name, body.get(offset..)?.get(..length)?);
    }
    Some(files)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

/// Makes a payload. Files with the same content, as links give, share it.
pub fn write(files: &BTreeMap<String, Vec<u8>>) -> Vec<u8> {
    let (mut payload, mut index) = (MAGIC.to_vec(), Vec::new());
    let mut offsets = HashMap::new();
    for (name, content) in files {
        let offset = *offsets.entry(content).or_insert_with(|| {
            payload.extend(content);
            payload.len() - content.len()
        });
        index.extend((name.len() as u32).to_le_bytes());
        index.extend(name.as_bytes());
        index.extend((offset as u64).to_le_bytes());
        index.extend((content.len() as u64).to_le_bytes());
    }
    index.extend((payload.len() as u64).to_le_bytes());
    payload.extend(index);
    payload
}
