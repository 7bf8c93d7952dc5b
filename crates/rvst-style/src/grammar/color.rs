//! Colours: their keywords, and how they are written and interpolated.

use color::{ColorSpaceTag, HueDirection};
use cssparser::color::{parse_hash_color, parse_named_color};
use rvst_core::Medium;

use super::color_functions::{PREDEFINED_SPACES, color_function};
use super::terminal::terminal_color;
use super::{Context, Grammar, Weights, reads};
use crate::syntax::*;
use crate::values::*;

/// The system colours in the light scheme and in the dark one, as `0xRRGGBBAA`.
const SYSTEM_COLORS: &[(&str, [u32; 2])] = &[
    ("canvas", [0xffffffff, 0x121212ff]),
    ("canvastext", [0x000000ff, 0xffffffff]),
    ("linktext", [0x0000eeff, 0x9e9effff]),
    ("-webkit-link", [0x0000eeff, 0x9e9effff]),
    ("visitedtext", [0x551a8bff, 0xd0adf0ff]),
    ("activetext", [0xff0000ff, 0xff9e9eff]),
    ("buttonface", [0xefefefff, 0x6b6b6bff]),
    ("buttontext", [0x000000ff, 0xffffffff]),
    ("buttonborder", [0x000000ff, 0xffffffff]),
    ("field", [0xffffffff, 0x3b3b3bff]),
    ("fieldtext", [0x000000ff, 0xffffffff]),
    ("graytext", [0x808080ff, 0x808080ff]),
    ("highlight", [0x0041c6cc, 0x99c8ffcc]),
    ("highlighttext", [0xffffffff, 0x000000ff]),
    ("selecteditem", [0x1967d2ff, 0x99c8ffff]),
    ("selecteditemtext", [0xffffffff, 0x3b3b3bff]),
    ("mark", [0xffff00ff, 0xffff00ff]),
    ("marktext", [0x000000ff, 0x000000ff]),
    ("accentcolor", [0x0075ffff, 0x99c8ffff]),
    ("accentcolortext", [0xffffffff, 0x3b3b3bff]),
    ("-webkit-focus-ring-color", [0x101010ff, 0xeeeeeeff]),
];

/// <https://drafts.csswg.org/css-color-4/#deprecated-system-colors>
const DEPRECATED_COLORS: &[(&str, &str)] = &[
    ("canvas", "activecaption appworkspace background inactivecaption infobackground menu"),
    ("canvas", "scrollbar window"),
    ("canvastext", "captiontext infotext menutext windowtext"),
    ("buttonface", "buttonhighlight buttonshadow threedface"),
    ("buttonborder", "activeborder inactiveborder threeddarkshadow threedhighlight"),
    ("buttonborder", "threedlightshadow threedshadow windowframe"),
    ("graytext", "inactivecaptiontext"),
];

fn deprecated(input: &mut Input) -> Option<[u32; 2]> {
    input.attempt(|input| {
        let name = input.ident()?;
        let has = |names: &str| names.split(' ').any(|each| each.eq_ignore_ascii_case(name));
        let (same, _) = DEPRECATED_COLORS.iter().find(|each| has(each.1))?;
        SYSTEM_COLORS.iter().find(|each| each.0 == *same).map(|each| each.1)
    })
}

/// Above this luminance, dark grey stands out more than white does.
const LIGHT_ACCENT: f32 = 0.264;

fn accent(cx: &Context) -> Option<Color> {
    let own = cx.style().ink.accent_color.value().copied();
    own.or_else(|| named(&mut Input(&[Token::word("accentcolor")]), cx))
}

fn named(input: &mut Input, cx: &Context) -> Option<Color> {
    let rgba = match input.choose(SYSTEM_COLORS).or_else(|| deprecated(input)) {
        Some(pair) => pair[usize::from(cx.style().is_dark)].to_be_bytes(),
        None if input.word("currentcolor") => return Some(Color::Current),
        None if input.word("transparent") => [0; 4],
        // For the default sheet, whose controls are drawn in the element's `accent-color`.
        None if input.word("-rvst-accent") => return accent(cx),
        None if input.word("-rvst-on-accent") => {
            let accent = cx.style().resolve(&accent(cx)?).to_paint().discard_alpha();
            if accent.relative_luminance() > LIGHT_ACCENT {
                [0x3b, 0x3b, 0x3b, 255]
            } else {
                [255; 4]
            }
        }
        None => parse_named_color(input.ident()?).ok().map(|(r, g, b)| [r, g, b, 255])?,
    };
    Some(Color::Absolute(AbsoluteColor::from_rgba(rgba)))
}

impl Grammar for Color {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if Medium::is_terminal()
            && let Some(color) = terminal_color(input, cx)
        {
            return Some(Self::Absolute(color));
        }
        if let Token::Hash(digits) = input.peek()? {
            let (red, green, blue, alpha) =
                input.take(|_| parse_hash_color(digits.as_bytes()).ok())?;
            let rgba = [red, green, blue, (alpha * 255.0).round() as u8];
            return Some(Self::Absolute(AbsoluteColor::from_rgba(rgba)));
        }
        match input.function() {
            Some(("light-dark", mut inside)) => {
                let light = Self::parse(&mut inside, cx)?;
                inside.expect(',')?;
                let dark = inside.only::<Self>(cx)?;
                Some(if cx.style().is_dark { dark } else { light })
            }
            Some((name, inside)) => color_function(name, inside, cx).map(Self::Absolute),
            None => named(input, cx),
        }
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Current => "currentcolor".into(),
            Self::Absolute(color) => TextColor::write(color),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Absolute(from), Self::Absolute(to)) => {
                TextColor::mix(from, to, weights).map(Self::Absolute)
            }
            _ => (from == to).then_some(*from),
        }
    }

    fn resolve_current(value: &mut Self, current: &AbsoluteColor) {
        *value = Self::Absolute(value.resolve(current));
    }
}

/// A colour in which `currentcolor` is replaced at once.
pub(crate) struct TextColor;

impl Grammar for TextColor {
    type Value = AbsoluteColor;

    fn parse(input: &mut Input, cx: &Context) -> Option<AbsoluteColor> {
        Some(match Color::parse(input, cx)? {
            Color::Current => cx.style().ink.color,
            Color::Absolute(color) => color,
        })
    }

    fn write(color: &AbsoluteColor) -> String {
        if color.legacy {
            return write_legacy(color);
        }
        let exact = color.exact;
        let part = |index: usize| match exact.flags.missing().contains(index) {
            true => "none".into(),
            false => write_number(exact.components[index]),
        };
        let mut parts = join(0..3, " ", part);
        if exact.components[3] != 1.0 {
            parts += &format!(" / {}", part(3));
        }
        match (exact.cs, PREDEFINED_SPACES.iter().find(|each| each.1 == exact.cs)) {
            (_, Some((space, _))) => format!("color({space} {parts})"),
            (ColorSpaceTag::Lab, _) => format!("lab({parts})"),
            (ColorSpaceTag::Lch, _) => format!("lch({parts})"),
            (ColorSpaceTag::Oklab, _) => format!("oklab({parts})"),
            (ColorSpaceTag::Oklch, _) => format!("oklch({parts})"),
            _ => write_legacy(color),
        }
    }

    fn mix(from: &AbsoluteColor, to: &AbsoluteColor, weights: Weights) -> Option<AbsoluteColor> {
        let legacy = from.legacy && to.legacy;
        let space = if legacy { ColorSpaceTag::Srgb } else { ColorSpaceTag::Oklab };
        let mut mixed = match weights {
            Weights::At(0.0) => return Some(*from),
            Weights::At(1.0) => return Some(*to),
            Weights::At(at) => {
                from.exact.interpolate(to.exact, space, HueDirection::Shorter).eval(at)
            }
            _ => {
                let (mut sum, other) =
                    (from.exact.convert(space), to.exact.convert(space).components);
                let own = sum.components;
                let alpha = (own[3] + other[3]).clamp(1e-6, 1.0);
                sum.components =
                    std::array::from_fn(|at| (own[at] * own[3] + other[at] * other[3]) / alpha);
                sum.with_alpha(alpha)
            }
        };
        mixed.components[3] = mixed.components[3].clamp(0.0, 1.0);
        Some(AbsoluteColor::new(if legacy { mixed.clip() } else { mixed }, legacy))
    }
}

fn write_legacy(color: &AbsoluteColor) -> String {
    let [red, green, blue, alpha] = color.rgba;
    if alpha == 255 {
        return format!("rgb({red}, {green}, {blue})");
    }
    // Two digits, unless they would stand for another of the 256 levels.
    let rounded = |scale: f32| (f32::from(alpha) / 255.0 * scale).round() / scale;
    let fits = (rounded(100.0) * 255.0).round() as u8 == alpha;
    format!("rgba({red}, {green}, {blue}, {})", rounded(if fits { 100.0 } else { 1000.0 }))
}

reads!(OutlineColor as Color: |input, cx| {
    if input.word("auto") { Some(Color::Current) } else { Color::parse(input, cx) }
});

impl Grammar for ColorSchemes {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        if input.word("normal") {
            return Some(Self::default());
        }
        let words = input.repeat(|input| input.custom_ident(&["normal"]));
        let has = |wanted| words.iter().any(|word| word.eq_ignore_ascii_case(wanted));
        (!words.is_empty()).then(|| Self {
            light: has("light"),
            dark: has("dark"),
            only: has("only"),
        })
    }

    fn write(value: &Self) -> String {
        let words = [("light", value.light), ("dark", value.dark), ("only", value.only)];
        let text = join(words.iter().filter(|each| each.1), " ", |each| each.0.into());
        if text.is_empty() { "normal".into() } else { text }
    }
}

impl Grammar for ScrollbarColors {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        Some(Self { thumb: Color::parse(input, cx)?, track: Color::parse(input, cx)? })
    }

    fn write(value: &Self) -> String {
        join([&value.thumb, &value.track], " ", Color::write)
    }
}
