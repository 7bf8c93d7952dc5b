//! The values that choose a font and set its lines.

use super::{AlignKeyword, GenericFamily, LengthPercentage, Name, VerticalKeyword};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FontFamily {
    Named(Name),
    Generic(GenericFamily),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FontStyle {
    Normal,
    Italic,
    /// In degrees.
    Oblique(f32),
}

/// An OpenType feature or variation axis with its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FontSetting {
    pub tag: [u8; 4],
    pub value: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineHeight {
    Normal,
    /// A multiple of the font size.
    Number(f32),
    Length(f32),
}

#[derive(Clone, Debug, PartialEq)]
pub enum VerticalAlign {
    Keyword(VerticalKeyword),
    /// A percentage is of the line height.
    Length(LengthPercentage),
}

/// A value of `align-*` or `justify-*`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alignment {
    pub keyword: AlignKeyword,
    pub safe: bool,
}

impl Alignment {
    pub const AUTO: Self = Self { keyword: AlignKeyword::Auto, safe: false };
    pub const NORMAL: Self = Self { keyword: AlignKeyword::Normal, safe: false };
}
