//! The values that only a terminal takes. In a window each of them is invalid.

use rvst_core::{ColorScheme, Medium};

use super::{Alpha, AtLeast, Context, Grammar, Uses, Weights};
use crate::Longhand;
use crate::syntax::{Input, write_number};
use crate::values::{AbsoluteColor, BorderStyle, DIM, Keyword, TerminalColor};

const ANSI_NAMES: [&str; 8] =
    ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

/// The system colours that stand for the terminal's own two.
const OWN_COLORS: &[(&str, TerminalColor)] = &[
    ("canvas", TerminalColor::Background),
    ("field", TerminalColor::Background),
    ("window", TerminalColor::Background),
    ("canvastext", TerminalColor::Foreground),
    ("fieldtext", TerminalColor::Foreground),
    ("buttontext", TerminalColor::Foreground),
    ("windowtext", TerminalColor::Foreground),
];

/// `ansi-red`, `bright-red` or `redBright`.
fn ansi_index(word: &str) -> Option<u8> {
    let word = word.to_ascii_lowercase();
    let plain = word.strip_prefix("ansi-");
    let name = plain.unwrap_or(&word);
    let (name, first) = match name.strip_prefix("bright-").or(name.strip_suffix("bright")) {
        Some(name) => (name, 8),
        None => (plain?, 0),
    };
    ANSI_NAMES.iter().position(|each| *each == name).map(|at| first + at as u8)
}

/// One of the terminal's own colours, or an entry of its palette.
pub(super) fn terminal_color(input: &mut Input, cx: &Context) -> Option<AbsoluteColor> {
    if let Some(own) = input.choose(OWN_COLORS) {
        let is_dark = cx.around(Uses::DISPLAY).viewport.color_scheme == ColorScheme::Dark;
        let level = if is_dark == (own == TerminalColor::Foreground) { 255 } else { 0 };
        let color = AbsoluteColor::from_rgba([level, level, level, 255]);
        return Some(AbsoluteColor { terminal: own, ..color });
    }
    let index = input.attempt(|input| match input.function() {
        Some(("ansi" | "ansi256", inside)) => u8::try_from(inside.only::<AtLeast<0>>(cx)?).ok(),
        Some(_) => None,
        None => ansi_index(input.ident()?),
    })?;
    let [red, green, blue] = TerminalColor::usual_rgb(index);
    let color = AbsoluteColor::from_rgba([red, green, blue, 255]);
    Some(AbsoluteColor { terminal: TerminalColor::Palette(index), ..color })
}

/// `border-style`, with the kinds of line that a terminal draws.
pub(crate) struct LineStyle;

impl Grammar for LineStyle {
    type Value = BorderStyle;

    fn parse(input: &mut Input, _: &Context) -> Option<BorderStyle> {
        use BorderStyle::{Classic, Heavy, Rounded, Single};
        let is_valid = |style: &BorderStyle| {
            !matches!(style, Single | Rounded | Heavy | Classic) || Medium::is_terminal()
        };
        input.attempt(|input| input.keyword().filter(is_valid))
    }

    fn write(value: &BorderStyle) -> String {
        value.as_str().into()
    }
}

/// `opacity`, with `dim`.
pub(crate) struct Opacity;

impl Grammar for Opacity {
    type Value = f32;

    fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
        if Medium::is_terminal() && input.word("dim") { Some(DIM) } else { Alpha::parse(input, cx) }
    }

    fn write(value: &f32) -> String {
        if *value == DIM && Medium::is_terminal() { "dim".into() } else { write_number(*value) }
    }

    fn mix(from: &f32, to: &f32, weights: Weights) -> Option<f32> {
        Alpha::mix(from, to, weights)
    }
}

impl Longhand {
    /// Whether its lengths run downwards, so that a `cell` in it is a row.
    pub(crate) fn is_vertical(self) -> bool {
        let words = self.field_name().split('_');
        words.into_iter().any(|word| matches!(word, "top" | "bottom" | "height" | "row" | "rows"))
    }
}
