//! Easing functions, and the other values of transitions and animations.

use super::*;
use crate::syntax::*;
use crate::values::*;

const EASING_WORDS: &[(&str, Easing)] = &[
    ("linear", Easing::Linear),
    ("ease", Easing::EASE),
    ("ease-in", Easing::CubicBezier([0.42, 0.0, 1.0, 1.0])),
    ("ease-out", Easing::CubicBezier([0.0, 0.0, 0.58, 1.0])),
    ("ease-in-out", Easing::CubicBezier([0.42, 0.0, 0.58, 1.0])),
    ("step-start", Easing::Steps(1, StepPosition::JumpStart)),
    ("step-end", Easing::Steps(1, StepPosition::JumpEnd)),
];

/// Fills in the positions that are left out, evenly between those that are given.
pub(crate) fn spread_evenly(positions: &[Option<f32>]) -> Vec<f32> {
    let last = positions.len().saturating_sub(1);
    let mut spread: Vec<f32> = Vec::new();
    for (index, position) in positions.iter().enumerate() {
        let at_end = if index == last { Some(1.0) } else { (index == 0).then_some(0.0) };
        let Some(position) = position.or(at_end) else { continue };
        let start = spread.last().copied().unwrap_or(position);
        let (end, steps) = (position.max(start), index + 1 - spread.len());
        spread.extend((1..steps).map(|step| start + (end - start) * step as f32 / steps as f32));
        spread.push(end);
    }
    spread
}

fn linear_points(input: &mut Input, cx: &Context) -> Option<Easing> {
    let stops = input.commas(|input| {
        let mut positions = input.repeat(|input| Percent::parse(input, cx));
        let output = Number::parse(input, cx)?;
        positions.extend(input.repeat(|input| Percent::parse(input, cx)));
        match positions[..] {
            [] => Some(vec![(None, output)]),
            [_] | [_, _] => Some(positions.iter().map(|&at| (Some(at), output)).collect()),
            _ => None,
        }
    })?;
    let (positions, outputs): (Vec<_>, Vec<_>) = stops.concat().into_iter().unzip();
    (outputs.len() > 1)
        .then(|| Easing::Points(spread_evenly(&positions).into_iter().zip(outputs).collect()))
}

impl Grammar for Easing {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let Some((name, mut inside)) = input.function() else { return input.choose(EASING_WORDS) };
        let easing = match name {
            "linear" => linear_points(&mut inside, cx)?,
            "cubic-bezier" => {
                let points: [f32; 4] =
                    inside.commas(|input| Number::parse(input, cx))?.try_into().ok()?;
                [points[0], points[2]]
                    .iter()
                    .all(|x| (0.0..=1.0).contains(x))
                    .then_some(Self::CubicBezier(points))?
            }
            "steps" => {
                let count = Count::parse(&mut inside, cx)?.unsigned_abs();
                let short = [("start", StepPosition::JumpStart), ("end", StepPosition::JumpEnd)];
                let position = match inside.delim(',') {
                    true => inside.keyword().or_else(|| inside.choose(&short))?,
                    false => StepPosition::JumpEnd,
                };
                (count > 1 || position != StepPosition::JumpNone)
                    .then_some(Self::Steps(count, position))?
            }
            _ => return None,
        };
        inside.finish(easing)
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Steps(count, StepPosition::JumpEnd) => format!("steps({count})"),
            Self::Steps(count, StepPosition::JumpStart) => format!("steps({count}, start)"),
            Self::Steps(count, position) => format!("steps({count}, {})", position.as_str()),
            Self::Points(points) => {
                let each = |&(at, output): &(f32, f32)| {
                    format!("{} {}", write_number(output), write_percent(at))
                };
                format!("linear({})", join(points.iter(), ", ", each))
            }
            Self::CubicBezier(points) if word_for(EASING_WORDS, value).is_empty() => {
                format!("cubic-bezier({})", join(points, ", ", Number::write))
            }
            _ => word_for(EASING_WORDS, value),
        }
    }
}

reads!(PropertyName as Ident: |input, _| {
    let name = input.custom_ident(&[])?;
    Some(if name.starts_with("--") { name } else { name.to_ascii_lowercase().into() })
});

reads!(KeyframesName as Ident: |input, cx| input.text().cloned().or_else(|| Ident::parse(input, cx)));

reads!(Duration as Time: |input, cx| {
    if input.word("auto") { Some(0.0) } else { input.parse::<Positive<Time>>(cx) }
});

pub(crate) struct Iterations;

impl Grammar for Iterations {
    type Value = f32;

    fn parse(input: &mut Input, cx: &Context) -> Option<f32> {
        if input.word("infinite") {
            Some(f32::INFINITY)
        } else {
            input.parse::<Positive<Number>>(cx)
        }
    }

    fn write(value: &f32) -> String {
        if value.is_finite() { write_number(*value) } else { "infinite".into() }
    }
}
