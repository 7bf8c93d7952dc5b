//! Icons and cursors, which hold one picture in several sizes.

use crate::{Result, damaged};

const HEADER: usize = 6;
const ENTRY: usize = 16;

/// The largest picture as a file of its own: a PNG, or an icon with no other.
///
/// `image` would choose by depth before size, and refuses a PNG with a palette.
pub(crate) fn largest(icon: &[u8]) -> Result<Vec<u8>> {
    let find = || {
        let count = u16::from_le_bytes(*icon.get(4..)?.first_chunk()?);
        let entries = icon[HEADER..].as_chunks::<ENTRY>().0.iter().take(count.into());
        let side = |byte: u8| if byte == 0 { 256 } else { u32::from(byte) };
        let entry =
            entries.rev().max_by_key(|entry| (side(entry[0]) * side(entry[1]), entry[6]))?;
        let data = icon.get(u32::from_le_bytes(*entry.last_chunk()?) as usize..)?;
        if data.starts_with(b"\x89PNG") {
            return Some(data.to_vec());
        }
        let offset = ((HEADER + ENTRY) as u32).to_le_bytes();
        // A cursor has its hot spot where an icon has its planes and depth.
        Some([&[0, 0, 1, 0, 1, 0], &entry[..4], &[0; 4], &entry[8..12], &offset, data].concat())
    };
    find().ok_or_else(|| damaged("the icon lists no picture that it holds"))
}
