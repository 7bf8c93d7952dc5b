//! The commands of `shape()`, and the mixing of paths.
//!
//! <https://drafts.csswg.org/css-shapes-2/#typedef-shape-command>

use super::*;
use crate::syntax::*;
use crate::values::*;

const VERBS: &[(&str, ShapeVerb)] = &[
    ("move", ShapeVerb::Move),
    ("line", ShapeVerb::Line),
    ("hline", ShapeVerb::HorizontalLine),
    ("vline", ShapeVerb::VerticalLine),
    ("curve", ShapeVerb::Curve),
    ("smooth", ShapeVerb::Smooth),
    ("arc", ShapeVerb::Arc),
    ("close", ShapeVerb::Close),
];
const ANCHORS: &[(&str, ShapeAnchor)] =
    &[("origin", ShapeAnchor::Origin), ("start", ShapeAnchor::Start), ("end", ShapeAnchor::End)];
const ENDS: &[(&str, ShapeAnchor)] = &[("to", ShapeAnchor::Origin), ("by", ShapeAnchor::Start)];
const SWEEPS: &[(&str, bool)] = &[("cw", true), ("ccw", false)];
const SIZES: &[(&str, bool)] = &[("large", true), ("small", false)];
const ACROSS: &[(&str, f32)] =
    &[("left", 0.0), ("x-start", 0.0), ("center", 0.5), ("right", 1.0), ("x-end", 1.0)];
const DOWN: &[(&str, f32)] =
    &[("top", 0.0), ("y-start", 0.0), ("center", 0.5), ("bottom", 1.0), ("y-end", 1.0)];

/// A position from the origin, or else two lengths.
fn point(input: &mut Input, cx: &Context, anchor: ShapeAnchor) -> Option<Position2d> {
    match anchor {
        ShapeAnchor::Origin => input.parse::<Point>(cx),
        _ => Some(Pair { x: input.parse::<Lp>(cx)?, y: input.parse::<Lp>(cx)? }),
    }
}

fn control_point(
    input: &mut Input,
    cx: &Context,
    anchor: ShapeAnchor,
) -> Option<(Position2d, ShapeAnchor)> {
    let point = point(input, cx, anchor)?;
    Some((point, if input.word("from") { input.choose(ANCHORS)? } else { anchor }))
}

fn arc(input: &mut Input, cx: &Context) -> Option<ShapeArc> {
    let (mut radii, mut sweep, mut size, mut degrees) = (None, None, None, None);
    while !input.is_done() {
        if radii.is_none() && input.word("of") {
            radii = Some((input.parse::<Lp>(cx)?, input.parse::<Lp>(cx)));
        } else if degrees.is_none() && input.word("rotate") {
            degrees = Some(input.parse::<Angle>(cx)?);
        } else if let Some(given) = sweep.is_none().then(|| input.choose(SWEEPS)).flatten() {
            sweep = Some(given);
        } else if let Some(given) = size.is_none().then(|| input.choose(SIZES)).flatten() {
            size = Some(given);
        } else {
            break;
        }
    }
    let (radius, second_radius) = radii?;
    let (is_large, is_clockwise) = (size == Some(true), sweep == Some(true));
    Some(ShapeArc {
        radius,
        second_radius,
        degrees: degrees.unwrap_or(0.0),
        is_large,
        is_clockwise,
    })
}

impl Grammar for ShapeCommand {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let verb = input.choose(VERBS)?;
        if verb == ShapeVerb::Close {
            return Some(Self { verb, points: Vec::new(), arc: None });
        }
        let anchor = input.choose(ENDS)?;
        let along = |input: &mut Input, words| {
            let word = (anchor == ShapeAnchor::Origin).then(|| input.choose(words)).flatten();
            word.map(LengthPercentage::Percent).or_else(|| input.parse::<Lp>(cx))
        };
        let end = match verb {
            ShapeVerb::HorizontalLine => {
                Pair { x: along(input, ACROSS)?, y: LengthPercentage::ZERO }
            }
            ShapeVerb::VerticalLine => Pair { x: LengthPercentage::ZERO, y: along(input, DOWN)? },
            _ => point(input, cx, anchor)?,
        };
        let mut points = vec![(end, anchor)];
        if matches!(verb, ShapeVerb::Curve | ShapeVerb::Smooth) && input.word("with") {
            points.push(control_point(input, cx, anchor)?);
            if verb == ShapeVerb::Curve && input.delim('/') {
                points.push(control_point(input, cx, anchor)?);
            }
        }
        let arc = if verb == ShapeVerb::Arc { Some(arc(input, cx)?) } else { None };
        (verb != ShapeVerb::Curve || points.len() > 1).then_some(Self { verb, points, arc })
    }

    fn write(Self { verb, points, arc }: &Self) -> String {
        let mut words = vec![word_for(VERBS, verb)];
        for (index, (point, anchor)) in points.iter().enumerate() {
            words.push(if index == 0 {
                word_for(ENDS, anchor)
            } else {
                ["with", "/"][index - 1].into()
            });
            words.push(match verb {
                ShapeVerb::HorizontalLine => Lp::write(&point.x),
                ShapeVerb::VerticalLine => Lp::write(&point.y),
                _ => Point::write(point),
            });
            words.extend(
                (*anchor != points[0].1).then(|| format!("from {}", word_for(ANCHORS, anchor))),
            );
        }
        if let Some(arc) = arc {
            words.push(format!("of {}", Lp::write(&arc.radius)));
            words.extend(arc.second_radius.as_ref().map(Lp::write));
            words.extend(arc.is_clockwise.then(|| "cw".into()));
            words.extend(arc.is_large.then(|| "large".into()));
            words.extend(
                (arc.degrees != 0.0).then(|| format!("rotate {}", Angle::write(&arc.degrees))),
            );
        }
        words.join(" ")
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        (from.verb == to.verb && from.points.len() == to.points.len()).then_some(())?;
        let points = from.points.iter().zip(&to.points).map(|((a, anchor), (b, other))| {
            Some((Point::mix(a, b, weights).filter(|_| anchor == other)?, *anchor))
        });
        let (first, second) = weights.factors();
        let flag = |a: bool, b: bool| first * f32::from(a) + second * f32::from(b) > 0.0;
        let arc = |(a, b): (&ShapeArc, &ShapeArc)| {
            let [own, other] = [a, b].map(|arc| arc.second_radius.as_ref().unwrap_or(&arc.radius));
            let is_ellipse = a.second_radius.is_some() || b.second_radius.is_some();
            Some(ShapeArc {
                radius: Lp::mix(&a.radius, &b.radius, weights)?,
                second_radius: Lp::mix(own, other, weights).filter(|_| is_ellipse),
                degrees: first * a.degrees + second * b.degrees,
                is_large: flag(a.is_large, b.is_large),
                is_clockwise: flag(a.is_clockwise, b.is_clockwise),
            })
        };
        let arc = from.arc.as_ref().zip(to.arc.as_ref()).and_then(arc);
        Some(Self { verb: from.verb, points: points.collect::<Option<_>>()?, arc })
    }
}

pub(super) fn mix_commands(
    from: &[ShapeCommand],
    to: &[ShapeCommand],
    weights: Weights,
) -> Option<Vec<ShapeCommand>> {
    (from.len() == to.len()).then_some(())?;
    from.iter().zip(to).map(|(from, to)| ShapeCommand::mix(from, to, weights)).collect()
}

/// Path data mixes where it has the same commands, whether they are relative or not.
pub(super) fn mix_paths(from: &str, to: &str, weights: Weights) -> Option<Name> {
    let data = |commands: &[ShapeCommand]| ShapeCommand::to_path(commands, 0.0, 0.0);
    let [from, to] = [from, to].map(|it| ShapeCommand::of_path(&data(&ShapeCommand::of_path(it))));
    Some(data(&mix_commands(&from, &to, weights)?).into())
}
