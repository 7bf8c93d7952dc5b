//! `calc()` and the other math functions, reduced as far as their percentages allow.

use super::units::unit_size;
use super::{Context, Operands};
use crate::syntax::{Input, Token};
use crate::values::{AnchorFunction, Calc};

/// The largest magnitude of any number; the same as in Chromium's layout.
const LIMIT: f32 = 33_554_428.0;

pub(super) fn finite(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value.clamp(-LIMIT, LIMIT) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Number,
    Length,
    Angle,
    Time,
    Resolution,
    /// A percentage that is of nothing.
    Percent,
}

#[derive(Clone)]
pub(super) enum Term {
    Scalar(f32, Kind),
    /// A length that holds a percentage.
    Mixed(Calc),
}

use Term::{Mixed, Scalar};

pub(super) struct Evaluator<'a> {
    pub cx: &'a Context<'a>,
    /// What `100%` is. Without it a percentage is a length that layout resolves.
    pub whole: Option<(f32, Kind)>,
    /// Words that stand for numbers, as the channels do in a relative colour.
    pub names: &'a [(&'a str, f32)],
}

/// Reads a quantity of one kind. A percentage is valid if `whole` says what it is of.
pub(crate) fn scalar(
    input: &mut Input,
    cx: &Context,
    kind: Kind,
    whole: Option<f32>,
) -> Option<f32> {
    let whole = Some(whole.map_or((1.0, Kind::Percent), |whole| (whole, kind)));
    input.take(|token| match (token, Evaluator { cx, whole, names: &[] }.outermost(token)?) {
        // In milliseconds the limit would be nine hours.
        (_, Scalar(value, Kind::Time)) if kind == Kind::Time && value.abs() < LIMIT * 1000.0 => {
            Some(value)
        }
        (_, Scalar(value, found)) if found == kind => Some(finite(value)),
        (Token::Number(0.0, _), _) if kind == Kind::Length => Some(0.0),
        _ => None,
    })
}

impl Evaluator<'_> {
    /// The value of a token that is not inside a math function.
    pub fn outermost(&self, token: &Token) -> Option<Term> {
        match token {
            Token::Block(..) => None,
            Token::Ident(_) => {
                Some(Scalar(Input(std::slice::from_ref(token)).choose(self.names)?, Kind::Number))
            }
            _ => self.operand(token),
        }
    }

    fn operand(&self, token: &Token) -> Option<Term> {
        use std::f32::consts::{E, PI};
        const CONSTANTS: [(&str, f32); 5] = [
            ("pi", PI),
            ("e", E),
            ("infinity", f32::INFINITY),
            ("-infinity", f32::NEG_INFINITY),
            ("nan", f32::NAN),
        ];
        Some(match token {
            Token::Number(value, _) => Scalar(*value, Kind::Number),
            Token::Dimension(value, unit) => {
                let (size, kind) = unit_size(unit, self.cx)?;
                Scalar(value * size, kind)
            }
            Token::Percent(fraction) => match self.whole {
                Some((whole, kind)) => Scalar(fraction * whole, kind),
                None => Mixed(Calc::Linear { length: 0.0, percent: finite(*fraction) }),
            },
            Token::Ident(_) => {
                let mut word = Input(std::slice::from_ref(token));
                if self.cx.operands.get().contains(Operands::SIZE) && word.word("size") {
                    return Some(Mixed(Calc::Size));
                }
                Scalar(word.choose(self.names).or_else(|| word.choose(&CONSTANTS))?, Kind::Number)
            }
            Token::Block('(', inside) => self.function("calc", Input(inside))?,
            Token::Function(name, inside) => self.function(name, Input(inside))?,
            _ => return None,
        })
    }

    fn sum(&self, input: &mut Input) -> Option<Term> {
        let mut total = self.product(input)?;
        loop {
            let sign = if input.delim('+') {
                1.0
            } else if input.delim('-') {
                -1.0
            } else {
                return Some(total);
            };
            total = match (total, self.product(input)?) {
                (Scalar(a, kind), Scalar(b, other)) if kind == other => Scalar(a + sign * b, kind),
                (a, b) => Mixed(add(a.into_calc()?, scale(b.into_calc()?, sign))),
            };
        }
    }

    fn product(&self, input: &mut Input) -> Option<Term> {
        let mut total = input.take(|token| self.operand(token))?;
        loop {
            let divides = input.delim('/');
            if !divides && !input.delim('*') {
                return Some(total);
            }
            total = match (total, input.take(|token| self.operand(token))?, divides) {
                (Scalar(a, kind), Scalar(b, Kind::Number), true) => Scalar(a / b, kind),
                (Scalar(a, kind), Scalar(b, other), true) if kind == other => {
                    Scalar(a / b, Kind::Number)
                }
                (Mixed(calc), Scalar(b, Kind::Number), true) => Mixed(scale(calc, 1.0 / b)),
                (term, Scalar(factor, Kind::Number), false)
                | (Scalar(factor, Kind::Number), term, false) => match term {
                    Scalar(value, kind) => Scalar(value * factor, kind),
                    Mixed(calc) => Mixed(scale(calc, factor)),
                },
                _ => return None,
            };
        }
    }

    fn function(&self, name: &str, mut input: Input) -> Option<Term> {
        if let "sibling-index" | "sibling-count" = name {
            return input.finish(Scalar(
                self.cx.count_siblings(name == "sibling-count") as f32,
                Kind::Number,
            ));
        }
        if let "anchor" | "anchor-size" = name {
            let is_size = name == "anchor-size";
            self.cx
                .operands
                .get()
                .contains(if is_size { Operands::ANCHOR_SIZE } else { Operands::ANCHOR })
                .then_some(())?;
            return Some(Mixed(Calc::Anchor(
                AnchorFunction::parse(is_size, input, self.cx)?.into(),
            )));
        }
        let mut round: fn(f32) -> f32 = |value| (value + 0.5).floor();
        let strategies =
            [("nearest", round), ("up", f32::ceil), ("down", f32::floor), ("to-zero", f32::trunc)];
        if name == "round"
            && let Some(chosen) = input.choose(&strategies)
        {
            round = chosen;
            input.expect(',')?;
        }
        let terms = input.commas(|input| self.sum(input))?;
        input.finish(())?;
        match (name, terms.as_slice()) {
            ("calc" | "-webkit-calc", [term]) => Some(term.clone()),
            ("min" | "max", _) => extreme(terms, name == "min"),
            ("clamp", [low, value, high]) => {
                extreme(vec![low.clone(), extreme(vec![value.clone(), high.clone()], true)?], false)
            }
            _ => {
                let (values, kind) = same_kind(&terms)?;
                numeric_function(name, &values, kind, round)
            }
        }
    }
}

fn numeric_function(name: &str, values: &[f32], kind: Kind, round: fn(f32) -> f32) -> Option<Term> {
    let number = |value| Scalar(value, Kind::Number);
    let angle = |radians: f32| Scalar(radians.to_degrees(), Kind::Angle);
    let radians = |value: f32| if kind == Kind::Angle { value.to_radians() } else { value };
    Some(match (name, values, kind) {
        ("abs", &[a], _) => Scalar(a.abs(), kind),
        ("sign", &[a], _) => number(if a == 0.0 { 0.0 } else { a.signum() }),
        ("round", &[a, step], _) => Scalar(round(a / step.abs()) * step.abs(), kind),
        ("round", &[a], Kind::Number) => number(round(a)),
        ("mod", &[a, b], _) => Scalar(a - b * (a / b).floor(), kind),
        ("rem", &[a, b], _) => Scalar(a % b, kind),
        ("hypot", ..) => Scalar(values.iter().map(|each| each * each).sum::<f32>().sqrt(), kind),
        ("sin", &[a], Kind::Number | Kind::Angle) => number(radians(a).sin()),
        ("cos", &[a], Kind::Number | Kind::Angle) => number(radians(a).cos()),
        ("tan", &[a], Kind::Number | Kind::Angle) => number(radians(a).tan()),
        ("asin", &[a], Kind::Number) => angle(a.asin()),
        ("acos", &[a], Kind::Number) => angle(a.acos()),
        ("atan", &[a], Kind::Number) => angle(a.atan()),
        ("atan2", &[a, b], _) => angle(a.atan2(b)),
        ("pow", &[a, b], Kind::Number) => number(a.powf(b)),
        ("sqrt", &[a], Kind::Number) => number(a.sqrt()),
        ("exp", &[a], Kind::Number) => number(a.exp()),
        ("log", &[a], Kind::Number) => number(a.ln()),
        ("log", &[a, base], Kind::Number) => number(a.log(base)),
        _ => return None,
    })
}

fn same_kind(terms: &[Term]) -> Option<(Vec<f32>, Kind)> {
    let Scalar(_, kind) = *terms.first()? else { return None };
    let values = terms.iter().map(|term| match term {
        Scalar(value, other) if *other == kind => Some(*value),
        _ => None,
    });
    Some((values.collect::<Option<_>>()?, kind))
}

fn extreme(terms: Vec<Term>, least: bool) -> Option<Term> {
    if let Some((values, kind)) = same_kind(&terms) {
        return Some(Scalar(
            values.into_iter().reduce(if least { f32::min } else { f32::max })?,
            kind,
        ));
    }
    let terms = terms.into_iter().map(Term::into_calc).collect::<Option<_>>()?;
    Some(Mixed(if least { Calc::Min(terms) } else { Calc::Max(terms) }))
}

impl Term {
    pub fn into_calc(self) -> Option<Calc> {
        match self {
            Scalar(length, Kind::Length) => {
                Some(Calc::Linear { length: finite(length), percent: 0.0 })
            }
            Scalar(..) => None,
            Mixed(calc) => Some(calc),
        }
    }
}

pub(super) fn add(first: Calc, second: Calc) -> Calc {
    match (first, second) {
        (Calc::Linear { length: a, percent: p }, Calc::Linear { length: b, percent: q }) => {
            Calc::Linear { length: finite(a + b), percent: finite(p + q) }
        }
        (Calc::Sum(mut terms), other) => {
            terms.push(other);
            Calc::Sum(terms)
        }
        (first, second) => Calc::Sum(vec![first, second]),
    }
}

pub(super) fn scale(calc: Calc, factor: f32) -> Calc {
    match calc {
        _ if factor == 1.0 => calc,
        _ if factor == 0.0 => Calc::Linear { length: 0.0, percent: 0.0 },
        Calc::Linear { length, percent } => {
            Calc::Linear { length: finite(length * factor), percent: finite(percent * factor) }
        }
        Calc::Scaled(inner, earlier) => Calc::Scaled(inner, finite(earlier * factor)),
        Calc::Sum(terms) => Calc::Sum(terms.into_iter().map(|term| scale(term, factor)).collect()),
        _ => Calc::Scaled(Box::new(calc), finite(factor)),
    }
}
