//! Basic shapes, `clip-path` and `clip`.

use std::rc::Rc;

use rvst_core::Sides;

use super::shape_commands::{mix_commands, mix_paths};
use super::*;
use crate::syntax::*;
use crate::values::*;

fn sides<T>([top, right, bottom, left]: [T; 4]) -> Sides<T> {
    Sides { top, right, bottom, left }
}

fn mix_four<G: Grammar>(
    from: &[G::Value; 4],
    to: &[G::Value; 4],
    weights: Weights,
) -> Option<[G::Value; 4]> {
    let mixed: Option<Vec<_>> =
        from.iter().zip(to).map(|(from, to)| G::mix(from, to, weights)).collect();
    mixed?.try_into().ok()
}

fn corner_radii(input: &mut Input, cx: &Context) -> Option<[Radius; 4]> {
    let read = |input: &mut Input| four(&input.repeat(|input| input.parse::<Positive<Lp>>(cx)));
    let across = read(input)?;
    let down = if input.delim('/') { read(input)? } else { across.clone() };
    Some(std::array::from_fn(|at| Pair { x: across[at].clone(), y: down[at].clone() }))
}

/// The insets that `inset()`, `rect()` or `xywh()` describes.
fn insets(name: &str, input: &mut Input, cx: &Context) -> Option<[LengthPercentage; 4]> {
    if name == "inset" {
        return four(&input.repeat(|input| Lp::parse(input, cx)));
    }
    let edges: [_; 4] = input.repeat(|input| input.parse::<OrAuto<Lp>>(cx)).try_into().ok()?;
    let near = |at: usize| edges[at].value().cloned().unwrap_or(LengthPercentage::ZERO);
    let far = |at: usize| edges[at].value().map_or(LengthPercentage::ZERO, from_far_edge);
    let beyond = |at: usize| {
        Some(from_far_edge(&Lp::mix(edges[at].value()?, edges[at + 2].value()?, Weights::Add)?))
    };
    Some(if name == "rect" {
        [near(0), far(1), far(2), near(3)]
    } else {
        [near(1), beyond(0)?, beyond(1)?, near(0)]
    })
}

impl Grammar for ShapeRadius {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        input
            .keyword()
            .map(Self::Extent)
            .or_else(|| input.parse::<Positive<Lp>>(cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Extent(extent) => extent.as_str().into(),
            Self::Length(length) => Lp::write(length),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Length(from), Self::Length(to)) => {
                Positive::<Lp>::mix(from, to, weights).map(Self::Length)
            }
            _ => (from == to).then(|| from.clone()),
        }
    }
}

impl Grammar for BasicShape {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let (name, mut inside) = input.function()?;
        let input = &mut inside;
        let radius = |input: &mut Input| {
            input.parse::<ShapeRadius>(cx).unwrap_or(ShapeRadius::Extent(RadialExtent::ClosestSide))
        };
        let rule = |input: &mut Input| match input.keyword() {
            Some(rule) => input.expect(',').map(|()| rule),
            None => Some(FillRule::NonZero),
        };
        let shape = match name {
            "inset" | "rect" | "xywh" => {
                let sides = sides(insets(name, input, cx)?);
                let square = || std::array::from_fn(|_| Pair::both(LengthPercentage::ZERO));
                Self::Inset {
                    sides,
                    radii: if input.word("round") { corner_radii(input, cx)? } else { square() },
                }
            }
            "circle" => Self::Circle { radius: radius(input), center: center_at(input, cx)? },
            "ellipse" => {
                Self::Ellipse { x: radius(input), y: radius(input), center: center_at(input, cx)? }
            }
            "polygon" => Self::Polygon {
                rule: rule(input)?,
                points: input.commas(|input| {
                    Some(Pair { x: Lp::parse(input, cx)?, y: Lp::parse(input, cx)? })
                })?,
            },
            "path" => Self::Path { rule: rule(input)?, data: input.text()?.clone() },
            "shape" => {
                let rule = input.keyword().unwrap_or(FillRule::NonZero);
                input.word("from").then_some(())?;
                let points = vec![(input.parse::<Point>(cx)?, ShapeAnchor::Origin)];
                input.expect(',')?;
                let mut commands = input.commas(|input| input.parse::<ShapeCommand>(cx))?;
                commands.insert(0, ShapeCommand { verb: ShapeVerb::Move, points, arc: None });
                Self::Shape { rule, commands }
            }
            _ => return None,
        };
        input.finish(shape)
    }

    fn write(value: &Self) -> String {
        let prefix = |rule: &FillRule| if *rule == FillRule::EvenOdd { "evenodd, " } else { "" };
        match value {
            Self::Inset { sides, radii } => {
                let sides = write_four(&sides.map(Lp::write).to_array());
                let across = write_four(&radii.each_ref().map(|radius| Lp::write(&radius.x)));
                match write_four(&radii.each_ref().map(|radius| Lp::write(&radius.y))) {
                    down if down != across => format!("inset({sides} round {across} / {down})"),
                    down if down == "0px" => format!("inset({sides})"),
                    _ => format!("inset({sides} round {across})"),
                }
            }
            Self::Circle { radius, center } => {
                format!("circle({} at {})", ShapeRadius::write(radius), Point::write(center))
            }
            Self::Ellipse { x, y, center } => {
                format!(
                    "ellipse({} at {})",
                    join([x, y], " ", ShapeRadius::write),
                    Point::write(center)
                )
            }
            Self::Polygon { rule, points } => {
                format!("polygon({}{})", prefix(rule), join(points, ", ", Point::write))
            }
            Self::Path { rule, data } => format!("path({}{})", prefix(rule), write_string(data)),
            Self::Shape { rule, commands } => {
                let commands =
                    join(commands, ", ", ShapeCommand::write).replacen("move to", "from", 1);
                format!("shape({}{commands})", prefix(rule).replace(',', ""))
            }
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let radius = |from, to| ShapeRadius::mix(from, to, weights);
        let point = |from, to| Point::mix(from, to, weights);
        Some(match (from, to) {
            (Self::Inset { sides: a, radii }, Self::Inset { sides: b, radii: other }) => {
                Self::Inset {
                    sides: sides(mix_four::<Lp>(
                        &a.clone().to_array(),
                        &b.clone().to_array(),
                        weights,
                    )?),
                    radii: mix_four::<Both<Positive<Lp>>>(radii, other, weights)?,
                }
            }
            (Self::Circle { radius: a, center }, Self::Circle { radius: b, center: other }) => {
                Self::Circle { radius: radius(a, b)?, center: point(center, other)? }
            }
            (Self::Ellipse { x, y, center }, Self::Ellipse { x: to_x, y: to_y, center: other }) => {
                Self::Ellipse {
                    x: radius(x, to_x)?,
                    y: radius(y, to_y)?,
                    center: point(center, other)?,
                }
            }
            (Self::Polygon { rule, points }, Self::Polygon { points: other, .. })
                if points.len() == other.len() =>
            {
                let points = points.iter().zip(other).map(|(from, to)| point(from, to));
                Self::Polygon { rule: *rule, points: points.collect::<Option<_>>()? }
            }
            (Self::Path { rule, data }, Self::Path { rule: other_rule, data: other })
                if rule == other_rule =>
            {
                Self::Path { rule: *rule, data: mix_paths(data, other, weights)? }
            }
            _ => {
                let commands = |shape: &Self| match shape {
                    Self::Path { rule, data } => Some((*rule, ShapeCommand::of_path(data))),
                    Self::Shape { rule, commands } => Some((*rule, commands.clone())),
                    _ => None,
                };
                let ((rule, from), (other_rule, to)) = (commands(from)?, commands(to)?);
                Self::Shape {
                    rule,
                    commands: mix_commands(&from, &to, weights).filter(|_| rule == other_rule)?,
                }
            }
        })
    }
}

impl Grammar for ClipPath {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("none") {
            return Some(Self::None);
        }
        if let Some(url) = input.parse::<Url>(cx) {
            return Some(Self::Url(url));
        }
        let area = input.keyword();
        let Some(shape) = input.parse::<BasicShape>(cx) else { return area.map(Self::Box) };
        Some(Self::Shape(
            Rc::new(shape),
            area.or_else(|| input.keyword()).unwrap_or(BoxArea::BorderBox),
        ))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::None => "none".into(),
            Self::Url(url) => write_url(url),
            Self::Box(area) => area.as_str().into(),
            Self::Shape(shape, BoxArea::BorderBox) => BasicShape::write(shape),
            Self::Shape(shape, area) => format!("{} {}", BasicShape::write(shape), area.as_str()),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Shape(from, area), Self::Shape(to, other)) if area == other => {
                Some(Self::Shape(Rc::new(BasicShape::mix(from, to, weights)?), *area))
            }
            _ => None,
        }
    }
}

/// The `rect()` of `clip`.
pub(crate) struct ClipEdges;

impl Grammar for ClipEdges {
    type Value = ClipRect;

    fn parse(input: &mut Input, cx: &Context) -> Option<ClipRect> {
        let mut inside = input.call("rect")?;
        let edge = |input: &mut Input| input.parse::<OrAuto<Px>>(cx);
        let listed = inside.attempt(|input| input.commas(edge).filter(|edges| edges.len() == 4));
        let edges = listed.unwrap_or_else(|| inside.repeat(edge));
        inside.finish(sides(edges.try_into().ok()?))
    }

    fn write(value: &ClipRect) -> String {
        format!("rect({})", value.map(OrAuto::<Px>::write).to_array().join(", "))
    }

    fn mix(from: &ClipRect, to: &ClipRect, weights: Weights) -> Option<ClipRect> {
        mix_four::<OrAuto<Px>>(&from.to_array(), &to.to_array(), weights).map(sides)
    }
}
