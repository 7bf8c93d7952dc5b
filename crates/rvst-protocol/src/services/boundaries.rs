//! The boundaries of graphemes and words.

use crate::service::service;

service! {
    /// Finds the boundaries of graphemes and words. Offsets are in UTF-16 units.
    Boundaries {
        /// The next or the previous boundary between graphemes.
        json grapheme(text: String, offset: usize, forward: bool) -> usize;
        /// The end of the next word, or the start of the previous one.
        json word(text: String, offset: usize, forward: bool) -> usize;
        /// The start and the end of the word at an offset.
        json word_around(text: String, offset: usize) -> [usize; 2];
    }
}
