//! Numbers, lengths, percentages, angles and times.

use std::marker::PhantomData;
use std::rc::Rc;

use super::math::{Evaluator, Term, add, scale};
use super::{Context, Grammar, Kind, Uses, Weights, scalar};
use crate::syntax::*;
use crate::values::*;

macro_rules! quantities {
    ($($(#[$doc:meta])* $name:ident: $parse:expr, $write:expr;)+) => {$(
        $(#[$doc])*
        pub(crate) struct $name;

        impl Grammar for $name {
            type Value = f32;

            fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
                $parse(input, cx)
            }

            fn write(value: &f32) -> String {
                $write(*value)
            }

            fn mix(from: &f32, to: &f32, weights: Weights) -> Option<f32> {
                Some(weights.number(*from, *to))
            }
        }
    )+};
}

quantities! {
    Number: |input, cx| scalar(input, cx, Kind::Number, None), write_number;
    /// A number, or a percentage of one.
    Factor: |input, cx| scalar(input, cx, Kind::Number, Some(1.0)), write_number;
    Percent: |input, cx| scalar(input, cx, Kind::Percent, None), write_percent;
    Px: |input, cx| scalar(input, cx, Kind::Length, None), write_px;
    Time: |input, cx| scalar(input, cx, Kind::Time, None), |ms: f32| write_number(ms / 1000.0) + "s";
    /// An angle, or a bare zero.
    Angle: angle, |degrees| write_number(degrees) + "deg";
}

fn angle(input: &mut Input, cx: &Context) -> Option<f32> {
    let zero = input.take(|token| matches!(token, Token::Number(0.0, _)).then_some(0.0));
    zero.or_else(|| scalar(input, cx, Kind::Angle, None))
}

/// An opacity.
pub(crate) struct Alpha;

impl Grammar for Alpha {
    type Value = f32;

    fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
        Some(Factor::parse(input, cx)?.clamp(0.0, 1.0))
    }

    fn write(value: &f32) -> String {
        write_number(*value)
    }

    fn mix(from: &f32, to: &f32, weights: Weights) -> Option<f32> {
        Some(weights.number(*from, *to).clamp(0.0, 1.0))
    }
}

/// An integer that is at least `MIN`.
pub(crate) struct AtLeast<const MIN: i32>;
pub(crate) type Integer = AtLeast<{ i32::MIN }>;
pub(crate) type Count = AtLeast<1>;

impl<const MIN: i32> Grammar for AtLeast<MIN> {
    type Value = i32;

    fn parse(input: &mut Input, cx: &Context) -> Option<i32> {
        if let Token::Number(_, integer) = input.peek()? {
            return input.take(|_| integer.filter(|&value| value >= MIN));
        }
        Some(((Number::parse(input, cx)? + 0.5).floor() as i32).max(MIN))
    }

    fn write(value: &i32) -> String {
        value.to_string()
    }

    fn mix(from: &i32, to: &i32, weights: Weights) -> Option<i32> {
        Some(((weights.number(*from as f32, *to as f32) + 0.5).floor() as i32).max(MIN))
    }
}

/// The width of a border or an outline, which is a whole number of device pixels.
pub(crate) struct LineWidth;

impl Grammar for LineWidth {
    type Value = f32;

    fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
        let named = input.choose(&[("thin", 1.0), ("medium", 3.0), ("thick", 5.0)]);
        let width =
            named.map(|width| width * cx.zoom.get()).or_else(|| input.parse::<Positive<Px>>(cx))?;
        if width == 0.0 {
            return Some(0.0);
        }
        let scale = cx.around(Uses::DISPLAY).viewport.scale.max(0.01);
        Some((width * scale + 1e-3).floor().max(1.0) / scale)
    }

    fn write(value: &f32) -> String {
        write_px(*value)
    }

    fn mix(from: &f32, to: &f32, weights: Weights) -> Option<f32> {
        let width = weights.number(*from, *to).max(0.0);
        let is_between = width != *from && width != *to && width > 0.0;
        Some(if is_between { width.floor().max(1.0) } else { width })
    }
}

/// A length or a percentage.
pub(crate) struct Lp;

impl Grammar for Lp {
    type Value = LengthPercentage;

    fn parse(input: &mut Input, cx: &Context) -> Option<LengthPercentage> {
        input.take(|token| {
            let term = Evaluator { cx, whole: None, names: &[] }.outermost(token)?;
            Some(match (token, term) {
                (Token::Number(0.0, _), _) => LengthPercentage::ZERO,
                // A percentage needs a basis even where it comes to nothing.
                (_, Term::Mixed(Calc::Linear { length: 0.0, percent })) => {
                    LengthPercentage::Percent(percent)
                }
                (_, Term::Mixed(calc)) => LengthPercentage::Calc(Rc::new(calc)),
                (_, term) => from_calc(term.into_calc()?),
            })
        })
    }

    fn write(value: &LengthPercentage) -> String {
        match value {
            LengthPercentage::Length(length) => write_px(*length),
            LengthPercentage::Percent(fraction) => write_percent(*fraction),
            LengthPercentage::Calc(calc) => write_calc(calc, "calc"),
        }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        use LengthPercentage::{Length, Percent};
        let (first, second) = weights.factors();
        Some(match (from, to) {
            (Length(from), Length(to)) => Length(weights.number(*from, *to)),
            (Percent(from), Percent(to)) => Percent(weights.number(*from, *to)),
            _ if first == 0.0 => to.clone(),
            _ if second == 0.0 => from.clone(),
            _ => from_calc(add(scale(to_calc(from), first), scale(to_calc(to), second))),
        })
    }
}

fn from_calc(calc: Calc) -> LengthPercentage {
    match calc {
        Calc::Linear { length, percent: 0.0 } => LengthPercentage::Length(length),
        Calc::Linear { length: 0.0, percent } => LengthPercentage::Percent(percent),
        _ => LengthPercentage::Calc(Rc::new(calc)),
    }
}

pub(super) fn to_calc(value: &LengthPercentage) -> Calc {
    match value {
        LengthPercentage::Length(length) => Calc::Linear { length: *length, percent: 0.0 },
        LengthPercentage::Percent(percent) => Calc::Linear { length: 0.0, percent: *percent },
        LengthPercentage::Calc(calc) => (**calc).clone(),
    }
}

/// `100%` less the offset.
pub(crate) fn from_far_edge(offset: &LengthPercentage) -> LengthPercentage {
    match offset {
        LengthPercentage::Percent(fraction) => LengthPercentage::Percent(1.0 - fraction),
        _ => {
            from_calc(add(Calc::Linear { length: 0.0, percent: 1.0 }, scale(to_calc(offset), -1.0)))
        }
    }
}

pub(super) fn write_calc(calc: &Calc, wrapper: &str) -> String {
    let list = |terms: &[Calc], separator| join(terms, separator, |term| write_calc(term, ""));
    let sum = match calc {
        Calc::Linear { length, percent: 0.0 } => return write_px(*length),
        Calc::Linear { length: 0.0, percent } => return write_percent(*percent),
        Calc::Min(terms) => return format!("min({})", list(terms, ", ")),
        Calc::Max(terms) => return format!("max({})", list(terms, ", ")),
        Calc::NonNegative(term) => return write_calc(term, wrapper),
        Calc::Anchor(function) => return function.write(),
        Calc::Size => return "size".into(),
        Calc::Linear { length, percent } => {
            let sign = if *length < 0.0 { '-' } else { '+' };
            format!("{} {sign} {}", write_percent(*percent), write_px(length.abs()))
        }
        Calc::Sum(terms) => list(terms, " + "),
        Calc::Scaled(term, factor) => {
            format!("{} * {}", write_number(*factor), write_calc(term, "calc"))
        }
    };
    if wrapper.is_empty() { sum } else { format!("{wrapper}({sum})") }
}

/// A value that can be kept from going below zero.
pub(crate) trait Signed {
    fn at_least_zero(self) -> Self;
}

impl Signed for f32 {
    fn at_least_zero(self) -> Self {
        self.max(0.0)
    }
}

impl Signed for LengthPercentage {
    fn at_least_zero(self) -> Self {
        match self {
            Self::Length(length) => Self::Length(length.max(0.0)),
            Self::Percent(fraction) => Self::Percent(fraction.max(0.0)),
            Self::Calc(ref calc) => match **calc {
                Calc::NonNegative(_) => self,
                Calc::Linear { length, percent } if length >= 0.0 && percent >= 0.0 => self,
                _ => Self::Calc(Rc::new(Calc::NonNegative(Box::new(to_calc(&self))))),
            },
        }
    }
}

/// Refuses a negative literal, and clamps the result of a math function.
pub(crate) struct Positive<G>(PhantomData<G>);

impl<G: Grammar<Value: Signed>> Grammar for Positive<G> {
    type Value = G::Value;

    fn parse(input: &mut Input, cx: &Context) -> Option<G::Value> {
        match input.peek()? {
            Token::Number(value, _) | Token::Percent(value) | Token::Dimension(value, _)
                if *value < 0.0 =>
            {
                None
            }
            _ => G::parse(input, cx).map(Signed::at_least_zero),
        }
    }

    fn write(value: &G::Value) -> String {
        G::write(value)
    }

    fn mix(from: &G::Value, to: &G::Value, weights: Weights) -> Option<G::Value> {
        G::mix(from, to, weights).map(Signed::at_least_zero)
    }
}

impl Grammar for LengthOrNumber {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let number = input.parse::<Positive<Number>>(cx).map(Self::Number);
        number.or_else(|| input.parse::<Positive<Px>>(cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match *value {
            Self::Number(number) => write_number(number),
            Self::Length(length) => write_px(length),
        }
    }
}
