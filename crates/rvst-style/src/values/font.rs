//! The values that choose a font and set its lines.

use std::rc::Rc;

use super::{
    AlignKeyword, Alternate, EmphasisShape, GenericFamily, LengthPercentage, Name, VerticalKeyword,
};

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

/// `font-variant-alternates`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alternates {
    pub historical_forms: bool,
    pub functions: Vec<(Alternate, Vec<Name>)>,
    /// What the functions come to in each family that has their names: a feature and its value.
    pub features: Vec<(Name, [u8; 4], u32)>,
}

/// One of a colour font's own palettes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BasePalette {
    Index(u32),
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PaletteValues {
    /// Those that it is for; empty for all.
    pub families: Vec<Name>,
    pub base: BasePalette,
    /// Places in the palette, with their red, green, blue and alpha.
    pub overrides: Vec<(u32, [u8; 4])>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FontPalette {
    pub name: Name,
    /// None if no rule defines the name.
    pub values: Option<Rc<PaletteValues>>,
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

/// A value of `initial-letter`, in lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InitialLetter {
    pub size: f32,
    /// The line that it stands on, counted from one.
    pub sink: i32,
}

/// The mark of `text-emphasis-style`.
#[derive(Clone, Debug, PartialEq)]
pub enum Emphasis {
    /// Without a shape, the writing mode chooses one.
    Shape {
        shape: Option<EmphasisShape>,
        is_open: bool,
    },
    Text(Name),
}
