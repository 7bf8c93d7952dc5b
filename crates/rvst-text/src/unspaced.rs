//! Finds the words of Thai, Lao, Burmese and Khmer, which are written without spaces.
//!
//! ICU4X's model is a tenth of the size of the dictionaries that Parley would bring.

use icu_segmenter::WordSegmenter;

fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}')
}

/// Whether there is such writing on both sides of the offset.
pub(crate) fn is_inside_run(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_unspaced) && text[at..].starts_with(is_unspaced)
}

/// The offsets at which one such word ends and the next begins, in order.
pub(crate) fn word_joins(text: &str) -> Vec<usize> {
    if !text.contains(is_unspaced) {
        return Vec::new();
    }
    let is_join =
        |&at: &usize| is_inside_run(text, at) && text[at..].starts_with(char::is_alphabetic);
    WordSegmenter::new_lstm(Default::default()).segment_str(text).filter(is_join).collect()
}
