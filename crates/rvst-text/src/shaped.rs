//! A shaped string: its glyphs in reading order, and how far along each one ends.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;
use unicode_segmentation::UnicodeSegmentation;

use crate::Face;

/// One glyph of a shaped string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glyph {
    /// Its number in the face.
    pub id: u32,
    /// The byte offset of the first character that it stands for.
    pub cluster: u32,
    /// The sum of the advances up to and including its own.
    pub end: f32,
}

/// A glyph at its pen position; `y` grows downwards from the baseline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct PlacedGlyph {
    pub id: u32,
    pub x: f32,
    pub y: f32,
}

/// The glyphs of a string in one direction. All ranges and offsets are in bytes of `text`.
pub struct Shaped {
    /// The string.
    pub text: Rc<str>,
    /// Whether it runs from right to left.
    pub rtl: bool,
    /// The glyphs, in reading order.
    pub glyphs: Box<[Glyph]>,
    /// Each glyph's displacement from the pen; it ends with the last that has one.
    pub offsets: Box<[(f32, f32)]>,
    /// Each face with the offset at which its stretch of the text ends.
    pub faces: SmallVec<[(u32, Rc<Face>); 1]>,
    /// How its characters stand.
    pub orientation: crate::Orientation,
}

impl Shaped {
    /// The advance of the whole string.
    #[inline]
    pub fn width(&self) -> f32 {
        self.glyphs.last().map_or(0.0, |glyph| glyph.end)
    }

    /// The advance of the text before an offset. A ligature's is shared among its letters.
    #[inline]
    pub fn advance_to(&self, offset: usize) -> f32 {
        if offset == 0 {
            return 0.0;
        }
        if offset >= self.text.len() {
            return self.width();
        }
        let next = self.first_glyph_from(offset);
        let end = self.pen_before(next);
        let cluster_end = self.glyphs.get(next).map_or(self.text.len(), |g| g.cluster as usize);
        if cluster_end == offset || next == 0 {
            return end;
        }
        let cluster = self.glyphs[next - 1].cluster as usize;
        let start = self.pen_before(self.first_glyph_from(cluster));
        let letters = |end| self.text.get(cluster..end).map_or(1, |s| s.graphemes(true).count());
        start + (end - start) * letters(offset) as f32 / letters(cluster_end).max(1) as f32
    }

    /// The advance of a part of the text.
    #[inline]
    pub fn width_of(&self, range: Range<usize>) -> f32 {
        self.advance_to(range.end) - self.advance_to(range.start)
    }

    /// How far its glyphs reach above the baseline, and below it.
    pub fn ink_extent(&self) -> (f32, f32) {
        let whole = 0..self.text.len();
        let each = self.runs(whole.clone()).flat_map(|(face, part)| {
            self.place(whole.clone(), part, 0.0).filter_map(|glyph| face.extent_of(glyph.id))
        });
        each.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).unwrap_or_default()
    }

    /// Whether the run that begins at an offset stands upright in a vertical line. The `y` of its
    /// glyphs is then measured from the middle of the line.
    pub fn is_upright(&self, offset: usize) -> bool {
        self.orientation.is_upright(self.text.get(offset..).unwrap_or_default())
    }

    /// Splits a range by face and orientation.
    pub fn runs(&self, range: Range<usize>) -> impl Iterator<Item = (&Rc<Face>, Range<usize>)> {
        let first = self.faces.partition_point(|(end, _)| *end as usize <= range.start);
        let mut start = range.start;
        self.faces[first..].iter().map_while(move |(end, face)| {
            let part = start..range.end.min(*end as usize);
            start = part.end;
            (!part.is_empty()).then_some((face, part))
        })
    }

    /// The glyphs of `part`, measured from the left edge of the `whole` that holds it.
    /// `word_gap` is what justification adds at each opportunity.
    pub fn place(
        &self,
        whole: Range<usize>,
        part: Range<usize>,
        word_gap: f32,
    ) -> impl Iterator<Item = PlacedGlyph> + Clone + '_ {
        self.place_justified(whole, part, word_gap, Justify::Auto)
    }

    /// The same, with those opportunities that `justify` gives.
    pub fn place_justified(
        &self,
        whole: Range<usize>,
        part: Range<usize>,
        word_gap: f32,
        justify: Justify,
    ) -> impl Iterator<Item = PlacedGlyph> + Clone + '_ {
        let gaps = |end: usize| match self.text.get(whole.start..end) {
            Some(text) if word_gap != 0.0 => justify.count(text) as f32 * word_gap,
            _ => 0.0,
        };
        let origin = self.advance_to(whole.start);
        let width = self.advance_to(whole.end) - origin + gaps(whole.end);
        let mut added = gaps(part.start);
        (self.first_glyph_from(part.start)..self.first_glyph_from(part.end)).map(move |index| {
            let glyph = self.glyphs[index];
            let start = self.pen_before(index) - origin + added;
            let rest = self.text.get(glyph.cluster as usize..).unwrap_or_default();
            if word_gap != 0.0 && rest.starts_with(|first| justify.widens(first)) {
                added += word_gap;
            }
            let x = if self.rtl { width - (glyph.end - origin + added) } else { start };
            let (dx, dy) = self.offsets.get(index).copied().unwrap_or_default();
            PlacedGlyph { id: glyph.id, x: x + dx, y: dy }
        })
    }

    #[inline]
    fn first_glyph_from(&self, offset: usize) -> usize {
        let is_before = |glyph: &Glyph| (glyph.cluster as usize) < offset;
        // Much text has a glyph for each byte.
        match self.glyphs.get(offset.saturating_sub(1)..=offset) {
            Some([before, at]) if is_before(before) && !is_before(at) => offset,
            _ => self.glyphs.partition_point(is_before),
        }
    }

    #[inline]
    fn pen_before(&self, index: usize) -> f32 {
        index.checked_sub(1).map_or(0.0, |previous| self.glyphs[previous].end)
    }
}

/// After which characters justification adds space. <https://drafts.csswg.org/css-text-3/#text-justify-property>
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justify {
    /// After none.
    None,
    /// After those that [`is_justifiable`] accepts.
    Auto,
    /// After spaces.
    Words,
    /// After all that take room.
    Characters,
}

impl Justify {
    /// Whether it does after this one.
    pub fn widens(self, character: char) -> bool {
        match self {
            Self::None => false,
            Self::Auto => is_justifiable(character),
            Self::Words => is_word_gap(character),
            Self::Characters => {
                !character.is_control() && crate::columns_of(character.encode_utf8(&mut [0; 4])) > 0
            }
        }
    }

    /// How often it does in a text.
    pub fn count(self, text: &str) -> usize {
        text.chars().filter(|&character| self.widens(character)).count()
    }
}

/// Whether justification adds space after the character: a space, or one of Chinese or Japanese.
pub fn is_justifiable(character: char) -> bool {
    is_word_gap(character)
        || matches!(u32::from(character), 0x2E80..0x3100 | 0x3190..0xA000 | 0xF900..0xFB00 | 0xFF00..0xFF61 | 0x20000..0x32400)
}

/// Whether word spacing widens the character.
pub(crate) fn is_word_gap(character: char) -> bool {
    matches!(character, ' ' | '\u{A0}')
}
