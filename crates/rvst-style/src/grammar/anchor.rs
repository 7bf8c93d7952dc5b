//! The anchor functions, and the properties of anchor positioning.

use std::rc::Rc;

use super::*;
use crate::syntax::*;
use crate::values::*;

reads!(DashedIdent as Ident: |input, _| {
    input.attempt(|input| input.ident().filter(|name| name.starts_with("--"))).cloned()
});

reads!(InsetLength as Lp: |input, cx| {
    cx.allowing(Operands::ANCHOR | Operands::ANCHOR_SIZE, || Lp::parse(input, cx))
});

reads!(MarginLength as Lp: |input, cx| cx.allowing(Operands::ANCHOR_SIZE, || Lp::parse(input, cx)));

/// Dashed names with commas between them, or `none`.
pub(crate) struct DashedNames;

impl Grammar for DashedNames {
    type Value = List<Name>;

    fn parse(input: &mut Input, cx: &Context) -> Option<List<Name>> {
        if input.word("none") { Some(Rc::new([])) } else { Commas::<DashedIdent>::parse(input, cx) }
    }

    fn write(value: &List<Name>) -> String {
        if value.is_empty() { "none".into() } else { Commas::<DashedIdent>::write(value) }
    }
}

impl AnchorFunction {
    pub(super) fn parse(is_size: bool, mut input: Input, cx: &Context) -> Option<Self> {
        let early = DashedIdent::parse(&mut input, cx);
        let query = match is_size {
            true => AnchorQuery::Size(input.keyword()),
            false => input
                .keyword()
                .map(AnchorQuery::Side)
                .or_else(|| input.parse::<Percent>(cx).map(AnchorQuery::Fraction))?,
        };
        let name = early.or_else(|| DashedIdent::parse(&mut input, cx));
        let is_bare = name.is_none() && query == AnchorQuery::Size(None);
        let has_fallback = if is_bare { !input.is_done() } else { input.delim(',') };
        let fallback = if has_fallback { Some(to_calc(&Lp::parse(&mut input, cx)?)) } else { None };
        input.finish(Self { name, query, fallback })
    }

    pub(super) fn write(&self) -> String {
        let (function, query) = match self.query {
            AnchorQuery::Side(side) => ("anchor", Some(side.as_str().into())),
            AnchorQuery::Fraction(fraction) => ("anchor", Some(write_percent(fraction))),
            AnchorQuery::Size(size) => ("anchor-size", size.map(|size| size.as_str().into())),
        };
        let target =
            join(self.name.as_deref().map(write_ident).into_iter().chain(query), " ", |word| word);
        let fallback = self.fallback.as_ref().map(|calc| write_calc(calc, "calc"));
        let arguments = Some(target).filter(|it| !it.is_empty()).into_iter().chain(fallback);
        format!("{function}({})", join(arguments, ", ", |each| each))
    }
}

const ANCHOR_WORDS: &[(&str, PositionAnchor)] = &[
    ("normal", PositionAnchor::Normal),
    ("none", PositionAnchor::None),
    ("auto", PositionAnchor::Auto),
];

impl Grammar for PositionAnchor {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        input.choose(ANCHOR_WORDS).or_else(|| DashedIdent::parse(input, cx).map(Self::Named))
    }

    fn write(value: &Self) -> String {
        if let Self::Named(name) = value {
            write_ident(name)
        } else {
            word_for(ANCHOR_WORDS, value)
        }
    }
}

impl Grammar for AnchorScope {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("all") {
            Some(Self::All)
        } else {
            DashedNames::parse(input, cx).map(Self::Names)
        }
    }

    fn write(value: &Self) -> String {
        if let Self::Names(names) = value { DashedNames::write(names) } else { "all".into() }
    }
}

/// A keyword of `position-area`, which may leave its axis open.
type AreaWord = (Option<AreaAxis>, AreaBasis, AreaTracks);

fn area_word(word: &str) -> Option<AreaWord> {
    use AreaAxis::{Block, Inline, X, Y};
    let mut parts = word.split('-').peekable();
    let spans = parts.next_if_eq(&"span").is_some();
    let basis =
        if parts.next_if_eq(&"self").is_some() { AreaBasis::Own } else { AreaBasis::Container };
    let axes = [("x", X), ("y", Y), ("block", Block), ("inline", Inline)];
    let axis = axes.into_iter().find_map(|(name, axis)| parts.next_if_eq(&name).map(|_| axis));
    let is_plain = axis.is_none() && basis == AreaBasis::Container;
    let (before, after) = if spans { ((0, 2), (1, 3)) } else { ((0, 1), (2, 3)) };
    let found = match parts.next()? {
        "start" => (axis, basis, before),
        "end" => (axis, basis, after),
        _ if !is_plain => return None,
        "left" => (Some(X), AreaBasis::Physical, before),
        "right" => (Some(X), AreaBasis::Physical, after),
        "top" => (Some(Y), AreaBasis::Physical, before),
        "bottom" => (Some(Y), AreaBasis::Physical, after),
        "center" if !spans => (None, AreaBasis::Physical, (1, 2)),
        "all" if spans => (None, AreaBasis::Physical, (0, 3)),
        _ => return None,
    };
    parts.next().is_none().then_some(found)
}

fn other_axis(axis: AreaAxis) -> AreaAxis {
    match axis {
        AreaAxis::X => AreaAxis::Y,
        AreaAxis::Y => AreaAxis::X,
        AreaAxis::Block => AreaAxis::Inline,
        AreaAxis::Inline => AreaAxis::Block,
    }
}

impl Grammar for PositionArea {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        let mut word = || {
            input.attempt(|input| {
                let text = input.ident()?.to_ascii_lowercase();
                Some((area_word(&text)?, text))
            })
        };
        let ((first, text), given) = (word()?, word());
        let implied = if first.0.is_some() { (None, AreaBasis::Physical, (0, 3)) } else { first };
        let second = given.as_ref().map_or(implied, |given| given.0);
        let axis = first.0.or(second.0.map(other_axis)).unwrap_or(AreaAxis::Block);
        let is_neutral = |word: AreaWord| word.0.is_none() && word.1 == AreaBasis::Physical;
        let is_physical = matches!(axis, AreaAxis::X | AreaAxis::Y);
        let agree = second.0 == first.0.map(other_axis) && (is_physical || first.1 == second.1);
        (agree || is_neutral(first) || is_neutral(second)).then_some(())?;
        let text = match given.filter(|given| given.0 != implied) {
            None => text,
            Some((_, other)) if text == "span-all" && second.0.is_some() => other,
            Some((_, other)) if matches!(axis, AreaAxis::Y | AreaAxis::Inline) => {
                format!("{other} {text}")
            }
            Some((_, other)) => format!("{text} {other}"),
        };
        let keyword = |axis, (_, basis, tracks): AreaWord| AreaKeyword { axis, basis, tracks };
        Some(Self {
            keywords: [keyword(axis, first), keyword(other_axis(axis), second)],
            text: text.into(),
        })
    }

    fn write(value: &Self) -> String {
        value.text.to_string()
    }
}

impl Grammar for PositionTry {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let area @ Some(_) = input.parse::<PositionArea>(cx) {
            return Some(Self { area, ..Self::default() });
        }
        let early = DashedIdent::parse(input, cx);
        let tactics: Vec<TryTactic> = input.repeat(Input::keyword);
        let rule = early.or_else(|| DashedIdent::parse(input, cx));
        let repeats = (1..tactics.len()).any(|at| tactics[..at].contains(&tactics[at]));
        (!repeats && (rule.is_some() || !tactics.is_empty())).then(|| Self {
            rule,
            tactics,
            ..Self::default()
        })
    }

    fn write(value: &Self) -> String {
        let area = value.area.iter().map(PositionArea::write);
        let tactics = value.tactics.iter().map(|tactic| tactic.as_str().into());
        join(area.chain(value.rule.as_deref().map(write_ident)).chain(tactics), " ", |word| word)
    }
}
