//! Finds the boundaries of graphemes and words for the bridge. Offsets are in UTF-16 units.

use serde::Deserialize;

use super::{Answer, json};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    Grapheme { text: String, offset: usize, forward: bool },
    Word { text: String, offset: usize, forward: bool },
    WordAround { text: String, offset: usize },
}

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

pub(super) fn serve(request: Request) -> Answer {
    match request {
        Request::Grapheme { text, offset, forward } => json(to_units(
            &text,
            rvst_text::grapheme_boundary(&text, to_bytes(&text, offset), forward),
        )),
        Request::Word { text, offset, forward } => {
            json(to_units(&text, rvst_text::word_boundary(&text, to_bytes(&text, offset), forward)))
        }
        Request::WordAround { text, offset } => {
            let word = rvst_text::word_around(&text, to_bytes(&text, offset));
            json([word.start, word.end].map(|at| to_units(&text, at)))
        }
    }
}
