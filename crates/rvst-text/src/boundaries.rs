//! Steps through text by grapheme and by word, as a caret does. Offsets are in bytes.

use std::ops::Range;

use unicode_segmentation::GraphemeCursor;

use crate::Segmenter;

/// How much text around an offset is analysed to find a word.
const WORD_WINDOW: usize = 2048;

/// The next grapheme boundary in a direction, or the end of the text there.
pub fn grapheme_boundary(text: &str, offset: usize, forward: bool) -> usize {
    let mut cursor = GraphemeCursor::new(text.floor_char_boundary(offset), text.len(), true);
    if forward {
        cursor.next_boundary(text, 0).ok().flatten().unwrap_or(text.len())
    } else {
        cursor.prev_boundary(text, 0).ok().flatten().unwrap_or(0)
    }
}

/// The words, gaps and punctuation near an offset.
fn segments_near(text: &str, offset: usize) -> Vec<Range<usize>> {
    let start = text.floor_char_boundary(offset.saturating_sub(WORD_WINDOW));
    let end = text.ceil_char_boundary(offset.saturating_add(WORD_WINDOW));
    let mut starts = Segmenter::default().word_starts(&text[start..end]);
    starts.push(end - start);
    starts.windows(2).map(|pair| start + pair[0]..start + pair[1]).collect()
}

/// The end of the next word, or the start of the previous one. A run of punctuation is a word too.
pub fn word_boundary(text: &str, offset: usize, forward: bool) -> usize {
    let mut segments = segments_near(text, offset);
    segments.retain(|each| if forward { each.end > offset } else { each.start < offset });
    if !forward {
        segments.reverse();
    }
    let is_space = |range: &&Range<usize>| text[(*range).clone()].trim().is_empty();
    let is_mark =
        |range: &&Range<usize>| text[(*range).clone()].chars().all(|c| c.is_ascii_punctuation());
    let mut rest = segments.iter().skip_while(is_space).peekable();
    let last = match rest.peek() {
        Some(first) if is_mark(first) => rest.take_while(is_mark).last(),
        _ => rest.next(),
    };
    last.or(segments.last())
        .map_or(offset.min(text.len()), |last| if forward { last.end } else { last.start })
}

/// The word, gap or mark at an offset, which a double click selects.
pub fn word_around(text: &str, offset: usize) -> Range<usize> {
    let segments = segments_near(text, offset);
    let found = segments.iter().find(|each| each.contains(&offset)).or(segments.last());
    found.cloned().unwrap_or(0..0)
}
