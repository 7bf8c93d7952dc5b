//! The values of SVG's properties.

use super::*;
use crate::syntax::*;
use crate::values::*;

reads!(
    /// A length, a percentage, or a number of user units.
    SvgLength as Lp: |input, cx| {
        input.parse::<Number>(cx).map(LengthPercentage::Length).or_else(|| Lp::parse(input, cx))
    }
);

reads!(BaselineShift as VerticalAlign: |input, cx| {
    use VerticalKeyword::{Baseline, Sub, Super};
    let word = input.choose(&[("baseline", Baseline), ("sub", Sub), ("super", Super)]);
    word.map(VerticalAlign::Keyword).or_else(|| input.parse::<SvgLength>(cx).map(VerticalAlign::Length))
});

const PAINT_WORDS: &[(&str, SvgPaint)] = &[
    ("none", SvgPaint::None),
    ("context-fill", SvgPaint::ContextFill),
    ("context-stroke", SvgPaint::ContextStroke),
];

impl Grammar for SvgPaint {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let Some(url) = input.parse::<Url>(cx) {
            return Some(Self::Url { url, fallback: input.parse::<OrNone<Color>>(cx).flatten() });
        }
        input.choose(PAINT_WORDS).or_else(|| Color::parse(input, cx).map(Self::Color))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Color(color) => Color::write(color),
            Self::Url { url, fallback: None } => write_url(url),
            Self::Url { url, fallback: Some(color) } => {
                format!("{} {}", write_url(url), Color::write(color))
            }
            _ => word_for(PAINT_WORDS, value),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let (Self::Color(from), Self::Color(to)) = (from, to) else { return None };
        Color::mix(from, to, weights).map(Self::Color)
    }

    fn resolve_current(value: &mut Self, current: &AbsoluteColor) {
        if let Self::Color(color) = value {
            Color::resolve_current(color, current);
        }
    }
}

pub(crate) struct Dashes;

impl Grammar for Dashes {
    type Value = List<LengthPercentage>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("none") {
            return Some([].into());
        }
        Some(input.commas(|input| input.parse::<Spaces<Positive<SvgLength>>>(cx))?.concat().into())
    }

    fn write(value: &Self::Value) -> String {
        if value.is_empty() { "none".into() } else { Commas::<Lp>::write(value) }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        (!from.is_empty() && !to.is_empty())
            .then(|| Commas::<Positive<Lp>>::mix(from, to, weights))?
    }
}

const NORMAL_ORDER: [PaintPart; 3] = [PaintPart::Fill, PaintPart::Stroke, PaintPart::Markers];

pub(crate) struct PaintOrder;

impl Grammar for PaintOrder {
    type Value = [PaintPart; 3];

    fn parse(input: &mut Input, _: &Context) -> Option<Self::Value> {
        if input.word("normal") {
            return Some(NORMAL_ORDER);
        }
        let given: Vec<PaintPart> = input.repeat(Input::keyword);
        let rest = NORMAL_ORDER.iter().filter(|part| !given.contains(part));
        let order: Vec<_> = given.iter().chain(rest).copied().collect();
        order.try_into().ok().filter(|_| !given.is_empty())
    }

    fn write(value: &Self::Value) -> String {
        if *value == NORMAL_ORDER { "normal".into() } else { join(value, " ", Word::write) }
    }
}

pub(crate) struct PathData;

impl Grammar for PathData {
    type Value = Name;

    fn parse(input: &mut Input, cx: &Context) -> Option<Name> {
        input.call("path")?.only::<Quoted>(cx)
    }

    fn write(value: &Name) -> String {
        format!("path({})", write_string(value))
    }

    fn mix(from: &Name, to: &Name, weights: Weights) -> Option<Name> {
        super::shape_commands::mix_paths(from, to, weights)
    }
}
