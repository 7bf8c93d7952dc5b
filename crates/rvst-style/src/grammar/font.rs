//! The values that choose a font and set text.

use super::*;
use crate::syntax::*;
use crate::values::*;

impl Grammar for FontFamily {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        if let Some(name) = input.text() {
            return Some(Self::Named(name.clone()));
        }
        let mut start = *input;
        match input.repeat(|input| input.ident().cloned())[..] {
            [] => None,
            [_] => start
                .keyword()
                .map(Self::Generic)
                .or_else(|| start.custom_ident(&[]).map(Self::Named)),
            ref words => Some(Self::Named(words.join(" ").into())),
        }
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Generic(generic) => generic.as_str().into(),
            Self::Named(name)
                if write_ident(name) == **name && GenericFamily::from_keyword(name).is_none() =>
            {
                name.to_string()
            }
            Self::Named(name) => write_string(name),
        }
    }
}

/// The largest font size; the same as Chromium's.
const MAX_FONT_SIZE: f32 = 10_000.0;

pub(crate) const FONT_SIZE_WORDS: &[(&str, f32)] = &[
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", 16.0),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
    ("xxx-large", 48.0),
];

/// A length in which percentages are of the font size.
fn font_relative<G: Grammar<Value = LengthPercentage>>(
    input: &mut Input,
    cx: &Context,
) -> Option<f32> {
    let length = input.parse::<G>(cx)?;
    Some(length.as_length().unwrap_or_else(|| length.resolve(cx.style().font.font_size)))
}

reads!(FontSize as Positive<Px>: |input, cx| {
    if let Some(factor) = input.choose(&[("larger", 1.2), ("smaller", 1.0 / 1.2)]) {
        return Some((cx.style().font.font_size * factor).min(MAX_FONT_SIZE));
    }
    let size = input.choose(FONT_SIZE_WORDS).or_else(|| font_relative::<Positive<Lp>>(input, cx))?;
    Some(size.min(MAX_FONT_SIZE))
});

reads!(FontWeight as Positive<Number>: |input, cx| {
    if let Some(bolder) = input.choose(&[("bolder", true), ("lighter", false)]) {
        return Some(match (bolder, cx.style().font.font_weight) {
            (true, ..350.0) => 400.0,
            (true, ..550.0) => 700.0,
            (true, weight) => weight.max(900.0),
            (false, weight @ ..550.0) => weight.min(100.0),
            (false, ..750.0) => 400.0,
            (false, _) => 700.0,
        });
    }
    let is_literal = matches!(input.peek()?, Token::Number(..));
    let weight = input.choose(&[("normal", 400.0), ("bold", 700.0)]).or_else(|| Number::parse(input, cx))?;
    Some(weight.clamp(1.0, 1000.0)).filter(|clamped| !is_literal || *clamped == weight)
});

pub(crate) const STRETCH_WORDS: &[(&str, f32)] = &[
    ("ultra-condensed", 0.5),
    ("extra-condensed", 0.625),
    ("condensed", 0.75),
    ("semi-condensed", 0.875),
    ("normal", 1.0),
    ("semi-expanded", 1.125),
    ("expanded", 1.25),
    ("extra-expanded", 1.5),
    ("ultra-expanded", 2.0),
];

reads!(FontStretch as Positive<Percent>: |input, cx| {
    input.choose(STRETCH_WORDS).or_else(|| input.parse::<Positive<Percent>>(cx))
});

impl Grammar for FontStyle {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("oblique") {
            let degrees = scalar(input, cx, Kind::Angle, None).unwrap_or(14.0);
            return (degrees.abs() <= 90.0).then_some(Self::Oblique(degrees));
        }
        input.choose(&[("normal", Self::Normal), ("italic", Self::Italic)])
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Normal => "normal".into(),
            Self::Italic => "italic".into(),
            Self::Oblique(14.0) => "oblique".into(),
            Self::Oblique(degrees) => format!("oblique {}", Angle::write(degrees)),
        }
    }
}

/// OpenType features, or with `AXES` variation axes.
pub(crate) struct FontSettings<const AXES: bool>;

impl<const AXES: bool> Grammar for FontSettings<AXES> {
    type Value = List<FontSetting>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("normal") {
            return Some([].into());
        }
        let settings = input.commas(|input| {
            let tag = input.text().filter(|tag| tag.is_ascii())?.as_bytes().try_into().ok()?;
            let value = match input.parse::<Number>(cx) {
                None if !AXES => input.choose(&[("on", 1.0), ("off", 0.0)]).unwrap_or(1.0),
                value => value?,
            };
            Some(FontSetting { tag, value })
        });
        settings.map(Into::into)
    }

    fn write(value: &Self::Value) -> String {
        let each = |setting: &FontSetting| {
            let tag = write_string(&String::from_utf8_lossy(&setting.tag));
            if !AXES && setting.value == 1.0 {
                tag
            } else {
                format!("{tag} {}", write_number(setting.value))
            }
        };
        if value.is_empty() { "normal".into() } else { join(value.iter(), ", ", each) }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        (AXES && from.len() == to.len()).then_some(())?;
        let each = |start: &FontSetting| {
            let end = to.iter().find(|end| end.tag == start.tag)?;
            Some(FontSetting { tag: start.tag, value: weights.number(start.value, end.value) })
        };
        from.iter().map(each).collect()
    }
}

impl Grammar for LineHeight {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("normal") {
            return Some(Self::Normal);
        }
        let factor = input.parse::<Positive<Number>>(cx).map(Self::Number);
        factor.or_else(|| font_relative::<Positive<Lp>>(input, cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match *value {
            Self::Normal => "normal".into(),
            Self::Number(factor) => write_number(factor),
            Self::Length(length) => write_px(length),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (*from, *to) {
            (Self::Number(a), Self::Number(b)) => Some(Self::Number(weights.number(a, b).max(0.0))),
            (Self::Length(a), Self::Length(b)) => Some(Self::Length(weights.number(a, b).max(0.0))),
            _ => None,
        }
    }
}

/// `letter-spacing`, or without `LETTERS` `word-spacing`.
pub(crate) struct Spacing<const LETTERS: bool>;

impl<const LETTERS: bool> Grammar for Spacing<LETTERS> {
    type Value = f32;

    fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
        if input.word("normal") { Some(0.0) } else { font_relative::<Lp>(input, cx) }
    }

    fn write(value: &f32) -> String {
        if LETTERS && *value == 0.0 { "normal".into() } else { write_px(*value) }
    }

    fn mix(from: &f32, to: &f32, weights: Weights) -> Option<f32> {
        Some(weights.number(*from, *to))
    }
}

reads!(TextAlignment as Word<TextAlign>: |input, cx| {
    if input.word("match-parent") || input.word("-webkit-match-parent") {
        return Some(cx.style().text.text_align);
    }
    // For the default sheet: a header cell is centred unless its table says otherwise.
    if input.word("-rvst-center-or-inherit") {
        let inherited = cx.style().text.text_align;
        return Some(if inherited == TextAlign::Start { TextAlign::Center } else { inherited });
    }
    input.keyword()
});

reads!(Thickness as OrAuto<Lp>: |input, cx| {
    if input.word("from-font") { Some(AutoOr::Auto) } else { input.parse::<OrAuto<Lp>>(cx) }
});

impl Grammar for VerticalAlign {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        input.keyword().map(Self::Keyword).or_else(|| Lp::parse(input, cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Keyword(keyword) => keyword.as_str().into(),
            Self::Length(length) => Lp::write(length),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let (Self::Length(from), Self::Length(to)) = (from, to) else { return None };
        Lp::mix(from, to, weights).map(Self::Length)
    }
}

const OVERFLOW_WORDS: &[(&str, TextOverflow)] =
    &[("clip", TextOverflow::Clip), ("ellipsis", TextOverflow::Ellipsis)];

impl Grammar for TextOverflow {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        input.choose(OVERFLOW_WORDS)
    }

    fn write(value: &Self) -> String {
        word_for(OVERFLOW_WORDS, value)
    }
}

/// `font-size-adjust`. It has no number if it is `from-font`.
pub(crate) struct SizeAdjust;

impl Grammar for SizeAdjust {
    type Value = (FontMetric, Option<f32>);

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        let metric = input.keyword().unwrap_or(FontMetric::ExHeight);
        if input.word("from-font") {
            return Some((metric, None));
        }
        Some((metric, Some(input.parse::<Positive<Number>>(cx)?)))
    }

    fn write(&(metric, share): &Self::Value) -> String {
        let share = share.map_or("from-font".into(), write_number);
        if metric == FontMetric::ExHeight {
            share
        } else {
            format!("{} {share}", Word::<FontMetric>::write(&metric))
        }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        (from.0 == to.0).then_some((to.0, Some(weights.number(from.1?, to.1?).max(0.0))))
    }
}
