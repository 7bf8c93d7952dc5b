//! A scene as text. What the app wrote is spelled out, so that it cannot command a terminal.

mod filter;
mod grid;
pub(crate) mod pixels;
mod structure;
mod tree;

use std::fmt::Write as _;

pub use filter::Filter;
pub use filter::FilterError;
pub(crate) use structure::filtered_structure;
pub use structure::structure;
pub use tree::{TreeView, filtered_tree, tree, tree_with_view};
use unicode_segmentation::UnicodeSegmentation;

/// The text with its control characters, and those that reorder a line, as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            let _ = write!(shown, "\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

pub(crate) fn shorten(text: &str, most: usize) -> String {
    match text.grapheme_indices(true).nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
