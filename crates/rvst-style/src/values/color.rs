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
    pub terminal: TerminalColor,
}

impl AbsoluteColor {
    pub fn from_rgba([red, green, blue, alpha]: [u8; 4]) -> Self {
        let exact = AlphaColor::<Srgb>::from_rgba8(red, green, blue, alpha);
        let exact = DynamicColor::from_alpha_color(exact);
        Self {
            exact,
            rgba: [red, green, blue, alpha],
            legacy: true,
            terminal: TerminalColor::Exact,
        }
    }

    pub fn new(exact: DynamicColor, legacy: bool) -> Self {
        let rgba = exact.to_alpha_color::<Srgb>().to_rgba8().to_u8_array();
        Self { exact, rgba, legacy, terminal: TerminalColor::Exact }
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

/// What a colour is to a terminal, whose user chooses how its palette looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalColor {
    /// Its channels say it all.
    Exact,
    /// The colour of the terminal's text.
    Foreground,
    /// The colour behind that.
    Background,
    Palette(u8),
}

impl TerminalColor {
    /// How an entry of the palette looks in xterm.
    pub fn usual_rgb(index: u8) -> [u8; 3] {
        const BASIC: [u32; 16] = [
            0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5,
            0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
        ];
        match index {
            0..16 => [16, 8, 0].map(|shift| (BASIC[usize::from(index)] >> shift) as u8),
            16..232 => [36, 6, 1].map(|place| match (index - 16) / place % 6 {
                0 => 0,
                step => 55 + step * 40,
            }),
            _ => [8 + (index - 232) * 10; 3],
        }
    }
}

/// `opacity: dim`, a terminal's faint text. It is a number that no author would write.
pub const DIM: f32 = 0.6 + 8.0 * f32::EPSILON;
