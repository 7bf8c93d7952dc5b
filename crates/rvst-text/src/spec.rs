//! What a style asks of a font.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::Palette;

/// An OpenType feature or axis name.
pub type Tag = [u8; 4];

/// CSS's generic families.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the variants are the CSS keywords")]
pub enum Generic {
    Serif,
    SansSerif,
    Monospace,
    Cursive,
    Fantasy,
    SystemUi,
    Emoji,
    Math,
}

/// One entry of `font-family`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// A family by name, in any case.
    Named(Rc<str>),
    /// Whatever the machine has for the keyword.
    Generic(Generic),
}

/// `font-style`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Slant {
    /// Upright.
    #[default]
    Normal,
    /// A cursive face, or else a slanted one.
    Italic,
    /// Slanted by this many degrees.
    Oblique(f32),
}

/// How characters stand in their line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// As in a horizontal line, which may be turned as a whole.
    #[default]
    Horizontal,
    /// In a vertical line: upright for the scripts that are written so, and else turned.
    Mixed,
    /// In a vertical line, all upright.
    Upright,
}

impl Orientation {
    /// <https://www.unicode.org/reports/tr50/#vo>
    pub(crate) fn is_upright(self, text: &str) -> bool {
        use icu_properties::props::VerticalOrientation;
        let stands = |first| {
            icu_properties::CodePointMapData::<VerticalOrientation>::new().get(first)
                != VerticalOrientation::Rotated
        };
        self == Self::Upright || (self == Self::Mixed && text.starts_with(stands))
    }
}

/// Everything that decides which glyphs a string becomes and how far they advance.
#[derive(Clone, Debug, PartialEq)]
pub struct FontSpec {
    /// The families, most wanted first.
    pub families: Vec<Family>,
    /// The size in CSS pixels.
    pub size: f32,
    /// From 1 to 1000.
    pub weight: f32,
    /// `font-stretch` in percent.
    pub width: f32,
    /// `font-style`.
    pub slant: Slant,
    /// Whether lower-case letters become small capitals.
    pub small_caps: bool,
    /// OpenType features; of two with the same tag the later wins.
    pub features: Vec<(Tag, u32)>,
    /// Axis values, which override those that weight, width and slant imply.
    pub variations: Vec<(Tag, f32)>,
    /// Whether the `opsz` axis follows the size.
    pub optical_sizing: bool,
    /// Whether a missing bold face may be imitated.
    pub synthetic_bold: bool,
    /// Whether a missing italic face may be imitated.
    pub synthetic_italic: bool,
    /// Whether missing small capitals may be imitated.
    pub synthetic_small_caps: bool,
    /// Added after each character.
    pub letter_spacing: f32,
    /// Added to each space.
    pub word_spacing: f32,
    /// The content's language as a BCP 47 tag.
    pub language: Option<Rc<str>>,
    /// An OpenType language tag, which the shaper takes in place of that.
    pub language_override: Option<Rc<str>>,
    /// Features that apply in one family only, and that `features` override.
    pub family_features: Vec<(Rc<str>, Tag, u32)>,
    /// The colours of colour glyphs, unless they are the font's first.
    pub palette: Option<Rc<Palette>>,
    /// Whether a character that has both forms is an emoji or text, unless that is its own choice.
    pub prefers_emoji: Option<bool>,
    /// How characters stand.
    pub orientation: Orientation,
}

impl FontSpec {
    /// The largest size that is honoured, as in Chromium.
    pub const MAX_SIZE: f32 = 10_000.0;

    /// A regular, upright font.
    pub fn new(families: Vec<Family>, size: f32) -> Self {
        Self {
            families,
            size,
            weight: 400.0,
            width: 100.0,
            slant: Slant::Normal,
            small_caps: false,
            features: Vec::new(),
            variations: Vec::new(),
            optical_sizing: true,
            synthetic_bold: true,
            synthetic_italic: true,
            synthetic_small_caps: true,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            language: None,
            language_override: None,
            family_features: Vec::new(),
            palette: None,
            prefers_emoji: None,
            orientation: Orientation::Horizontal,
        }
    }

    /// The size to shape at: finite, and cut to hundredths as Chromium cuts it.
    pub(crate) fn used_size(&self) -> f32 {
        let size = if self.size.is_nan() { 0.0 } else { self.size.clamp(0.0, Self::MAX_SIZE) };
        (size * 100.0 + 0.01).floor() / 100.0
    }
}

// A spec that holds NaN equals nothing, which only costs it its place in the cache.
impl Eq for FontSpec {}

impl Hash for FontSpec {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.families.hash(state);
        self.features.hash(state);
        for number in [self.size, self.weight, self.letter_spacing] {
            (number + 0.0).to_bits().hash(state);
        }
    }
}
