//! Colours, which keep their colour space for mixing and their sRGB form for painting.

use color::{AlphaColor, DynamicColor, Srgb};

/// A colour that depends on nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AbsoluteColor {
    /// The colour in the space that it was written in.
    pub exact: DynamicColor,
    /// Red, green, blue and straight alpha, clipped to sRGB.
    pub rgba: [u8; 4],
    /// Whether it was a name, hex, `rgb()`, `hsl()` or `hwb()`. Such colours blend in sRGB.
    pub legacy: bool,
}

impl AbsoluteColor {
    pub fn from_rgba([red, green, blue, alpha]: [u8; 4]) -> Self {
        let exact = AlphaColor::<Srgb>::from_rgba8(red, green, blue, alpha);
        let exact = DynamicColor::from_alpha_color(exact);
        Self { exact, rgba: [red, green, blue, alpha], legacy: true }
    }

    pub fn new(exact: DynamicColor, legacy: bool) -> Self {
        Self { exact, rgba: exact.to_alpha_color::<Srgb>().to_rgba8().to_u8_array(), legacy }
    }

    /// The colour to paint with.
    #[inline]
    pub fn to_paint(&self) -> peniko::Color {
        let [red, green, blue, alpha] = self.rgba;
        peniko::Color::from_rgba8(red, green, blue, alpha)
    }

    #[inline]
    pub fn is_transparent(&self) -> bool {
        self.rgba[3] == 0
    }
}

/// A colour, or `currentcolor`. `ComputedStyle::resolve` makes it absolute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Color {
    Current,
    Absolute(AbsoluteColor),
}

impl Color {
    pub fn black() -> Self {
        Self::Absolute(AbsoluteColor::from_rgba([0, 0, 0, 255]))
    }

    pub fn transparent() -> Self {
        Self::Absolute(AbsoluteColor::from_rgba([0; 4]))
    }

    #[inline]
    pub fn resolve(&self, current: &AbsoluteColor) -> AbsoluteColor {
        match self {
            Self::Current => *current,
            Self::Absolute(color) => *color,
        }
    }
}

/// `color-scheme`: the schemes that an element can be drawn in. Neither is `normal`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ColorSchemes {
    pub light: bool,
    pub dark: bool,
    pub only: bool,
}

/// `scrollbar-color`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScrollbarColors {
    pub thumb: Color,
    pub track: Color,
}

/// An SVG `fill` or `stroke`.
#[derive(Clone, Debug, PartialEq)]
pub enum SvgPaint {
    None,
    Color(Color),
    /// A paint server. An address within the document stays `#id`.
    Url {
        url: super::Name,
        fallback: Option<Color>,
    },
    ContextFill,
    ContextStroke,
}
