//! The colours of cells, and their reduction to what a terminal has.

use rvst_core::ColorScheme;
use rvst_style::values::{AbsoluteColor, TerminalColor};

pub(crate) type Rgb = [u8; 3];

pub(crate) const BLACK: Rgb = [0; 3];
pub(crate) const WHITE: Rgb = [255; 3];

/// CSS's colours that bear the name of an entry of the palette. They are known by their value,
/// since a minifier writes `blue` as `#00f`.
const NAMESAKES: [(Rgb, u8); 7] = [
    ([255, 0, 0], 1),
    ([0, 128, 0], 2),
    ([255, 255, 0], 3),
    ([0, 0, 255], 4),
    ([255, 0, 255], 5),
    ([0, 255, 255], 6),
    ([128, 128, 128], 8),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Color {
    /// The terminal's own colour for text.
    Foreground,
    /// Its own colour behind text.
    Background,
    Palette(u8),
    Exact(Rgb),
}

impl From<AbsoluteColor> for Color {
    fn from(color: AbsoluteColor) -> Self {
        let [red, green, blue, _] = color.rgba;
        match color.terminal {
            TerminalColor::Foreground => Self::Foreground,
            TerminalColor::Background => Self::Background,
            TerminalColor::Palette(index) => Self::Palette(index),
            TerminalColor::Exact => NAMESAKES
                .iter()
                .find(|each| color.legacy && each.0 == [red, green, blue])
                .map_or(Self::Exact([red, green, blue]), |each| Self::Palette(each.1)),
        }
    }
}

/// What is known of the terminal's background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Background {
    /// The terminal has named its colour.
    Reported(Rgb),
    /// It has not.
    Assumed(ColorScheme),
}

impl Background {
    /// The answer to `prefers-color-scheme`.
    pub fn scheme(self) -> ColorScheme {
        match self {
            Self::Reported(color) if is_dark(color) => ColorScheme::Dark,
            Self::Reported(_) => ColorScheme::Light,
            Self::Assumed(scheme) => scheme,
        }
    }

    /// How a colour probably looks on it.
    pub(crate) fn rgb(self, color: Color) -> Rgb {
        let is_dark = self.scheme() == ColorScheme::Dark;
        match (color, self) {
            (Color::Exact(rgb), _) | (Color::Background, Self::Reported(rgb)) => rgb,
            (Color::Palette(index), _) => TerminalColor::usual_rgb(index),
            _ if is_dark == (color == Color::Background) => BLACK,
            _ => WHITE,
        }
    }
}

/// Brightness as the eye sees it, from 0 to 255.
pub(crate) fn luma([red, green, blue]: Rgb) -> i32 {
    (299 * i32::from(red) + 587 * i32::from(green) + 114 * i32::from(blue)) / 1000
}

pub(crate) fn is_dark(color: Rgb) -> bool {
    luma(color) < 128
}

pub(crate) fn blend(under: Rgb, over: Rgb, alpha: f32) -> Rgb {
    std::array::from_fn(|at| {
        (f32::from(under[at]) * (1.0 - alpha) + f32::from(over[at]) * alpha).round() as u8
    })
}

/// How many colours a terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// None, though it has bold, faint and inverse text.
    Plain,
    /// Sixteen.
    Basic,
    /// A palette of 256.
    Indexed,
    /// Any.
    Direct,
}

impl Depth {
    /// What this process's environment says.
    pub fn from_environment() -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let (term, forced) = (variable("TERM"), variable("FORCE_COLOR"));
        match &*forced {
            _ if !variable("NO_COLOR").is_empty() => Self::Plain,
            "0" | "false" => Self::Plain,
            "3" => Self::Direct,
            _ if matches!(&*variable("COLORTERM"), "truecolor" | "24bit") => Self::Direct,
            _ if ["direct", "kitty", "ghostty"].iter().any(|name| term.contains(name)) => {
                Self::Direct
            }
            _ if forced == "2" || term.contains("256") => Self::Indexed,
            // Every Windows console that knows escape sequences has all colours, and sets no `TERM`.
            _ if cfg!(windows) && term.is_empty() && forced != "1" => Self::Direct,
            _ => Self::Basic,
        }
    }

    /// The nearest colour that the terminal has, if it has any.
    pub(crate) fn reduce(self, color: Color) -> Option<Color> {
        Some(match (self, color) {
            (Self::Plain, _) | (_, Color::Foreground | Color::Background) => return None,
            (Self::Basic, Color::Exact(rgb)) => Color::Palette(nearest_basic(rgb)),
            (Self::Basic, Color::Palette(index @ 16..)) => {
                Color::Palette(nearest_basic(TerminalColor::usual_rgb(index)))
            }
            (Self::Indexed, Color::Exact(rgb)) => Color::Palette(nearest_indexed(rgb)),
            _ => color,
        })
    }
}

fn nearest(candidates: impl IntoIterator<Item = u8>, rgb: Rgb) -> u8 {
    let distance = |&index: &u8| {
        let channels = TerminalColor::usual_rgb(index).into_iter().zip(rgb);
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
    };
    candidates.into_iter().min_by_key(distance).unwrap_or(0)
}

/// A colour keeps its hue, where plain distance would turn every muted one grey.
fn nearest_basic(rgb: Rgb) -> u8 {
    let (low, high) = (rgb[0].min(rgb[1]).min(rgb[2]), rgb[0].max(rgb[1]).max(rgb[2]));
    if high - low < 64 {
        return nearest([0, 8, 7, 15], rgb);
    }
    let hue: u8 = (0..3).map(|at| u8::from(rgb[at] > low.midpoint(high)) << at).sum();
    nearest([hue, hue + 8], rgb)
}

/// The nearer of the colour cube's entry and the grey ramp's.
fn nearest_indexed(rgb: Rgb) -> u8 {
    let [red, green, blue] = rgb.map(|level| match level {
        0..48 => 0,
        48..115 => 1,
        _ => (level - 35) / 40,
    });
    let grey = ((luma(rgb) - 3) / 10).clamp(0, 23) as u8;
    nearest([16 + 36 * red + 6 * green + blue, 232 + grey], rgb)
}
