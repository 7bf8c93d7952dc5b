//! Finds the boundaries of graphemes and words for the bridge. Offsets are in UTF-16 units.

use rvst_protocol::Result;
use rvst_protocol::services::boundaries::Boundaries;

use crate::Engine;

fn to_bytes(text: &str, offset: usize) -> usize {
    let mut units = 0;
    let is_past = |(_, character): &(usize, char)| {
        units += character.len_utf16();
        units > offset
    };
    text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at)
}

fn to_units(text: &str, offset: usize) -> usize {
    text[..offset].encode_utf16().count()
}

impl Boundaries for Engine {
    fn grapheme(&mut self, text: String, offset: usize, forward: bool) -> Result<usize> {
        Ok(to_units(&text, rvst_text::grapheme_boundary(&text, to_bytes(&text, offset), forward)))
    }

    fn word(&mut self, text: String, offset: usize, forward: bool) -> Result<usize> {
        Ok(to_units(&text, rvst_text::word_boundary(&text, to_bytes(&text, offset), forward)))
    }

    fn word_around(&mut self, text: String, offset: usize) -> Result<[usize; 2]> {
        let word = rvst_text::word_around(&text, to_bytes(&text, offset));
        Ok([word.start, word.end].map(|at| to_units(&text, at)))
    }
}
