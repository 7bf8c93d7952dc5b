//! Linear, radial and conic gradients.

use ::color::HueDirection;

use super::color_functions::{FUNCTION_SPACES, PREDEFINED_SPACES, interpolation_method};
use super::*;
use crate::syntax::*;
use crate::values::*;

const SHAPES: &[(&str, bool)] = &[("circle", true), ("ellipse", false)];

/// Up to two keywords: whether the one is `right`, and whether the other is `bottom`.
fn sides(input: &mut Input) -> (Option<bool>, Option<bool>) {
    const ACROSS: &[(&str, bool)] = &[("left", false), ("right", true)];
    let right = input.choose(ACROSS);
    let bottom = input.choose(&[("top", false), ("bottom", true)]);
    (right.or_else(|| input.choose(ACROSS)), bottom)
}

fn linear(input: &mut Input, cx: &Context) -> Option<GradientShape> {
    if !input.word("to") {
        return Some(GradientShape::Linear(LinearDirection::Angle(
            input.parse::<Angle>(cx).unwrap_or(180.0),
        )));
    }
    Some(GradientShape::Linear(match sides(input) {
        (Some(right), Some(bottom)) => LinearDirection::Corner { right, bottom },
        (Some(right), None) => LinearDirection::Angle(if right { 90.0 } else { 270.0 }),
        (None, bottom) => LinearDirection::Angle(if bottom? { 180.0 } else { 0.0 }),
    }))
}

/// `-webkit-linear-gradient` names the side that it starts at, and its angles run anticlockwise
/// from the right.
fn prefixed_linear(input: &mut Input, cx: &Context) -> Option<GradientShape> {
    let direction = match sides(input) {
        (Some(right), Some(bottom)) => LinearDirection::Diagonal { right: !right, bottom: !bottom },
        (Some(right), None) => LinearDirection::Angle(if right { 270.0 } else { 90.0 }),
        (None, Some(bottom)) => LinearDirection::Angle(if bottom { 0.0 } else { 180.0 }),
        (None, None) => match input.parse::<Angle>(cx) {
            Some(degrees) => LinearDirection::Angle(90.0 - degrees),
            None => return Some(GradientShape::Linear(LinearDirection::Angle(180.0))),
        },
    };
    input.expect(',').map(|()| GradientShape::Linear(direction))
}

/// `-webkit-radial-gradient` has its centre first, and a comma after that and after its size.
fn prefixed_radial(input: &mut Input, cx: &Context) -> Option<GradientShape> {
    const FITS: &[(&str, RadialExtent)] =
        &[("contain", RadialExtent::ClosestSide), ("cover", RadialExtent::FarthestCorner)];
    let center = input.attempt(|input| input.parse::<Point>(cx).zip(input.expect(',')));
    let center = center.map_or(Pair::both(LengthPercentage::Percent(0.5)), |center| center.0);
    let length = input.0.len();
    let circle = input.choose(SHAPES);
    let extent = input.keyword().or_else(|| input.choose(FITS));
    let circle = circle.or_else(|| input.choose(SHAPES)).unwrap_or(false);
    let mut size = RadialSize::Extent(extent.unwrap_or(RadialExtent::FarthestCorner));
    if input.0.len() == length
        && let Some(x) = input.parse::<Positive<Lp>>(cx)
    {
        size = RadialSize::Radii(Pair { x, y: input.parse::<Positive<Lp>>(cx)? });
    }
    if input.0.len() < length {
        input.expect(',')?;
    }
    Some(GradientShape::Radial { circle, size, center })
}

fn radial(input: &mut Input, cx: &Context) -> Option<GradientShape> {
    let circle = input.choose(SHAPES);
    let extent = input.keyword();
    let radii = if extent.is_some() {
        vec![]
    } else {
        input.repeat(|input| input.parse::<Positive<Lp>>(cx))
    };
    let circle = circle.or_else(|| input.choose(SHAPES)).unwrap_or(radii.len() == 1);
    let size = match &radii[..] {
        [] => RadialSize::Extent(extent.unwrap_or(RadialExtent::FarthestCorner)),
        [radius @ LengthPercentage::Length(_)] if circle => {
            RadialSize::Radii(Pair::both(radius.clone()))
        }
        [x, y] if !circle => RadialSize::Radii(Pair { x: x.clone(), y: y.clone() }),
        _ => return None,
    };
    Some(GradientShape::Radial { circle, size, center: center_at(input, cx)? })
}

fn conic(input: &mut Input, cx: &Context) -> Option<GradientShape> {
    let from = if input.word("from") { Angle::parse(input, cx)? } else { 0.0 };
    Some(GradientShape::Conic { from, center: center_at(input, cx)? })
}

fn items(input: &mut Input, cx: &Context, is_conic: bool) -> Option<Vec<GradientItem>> {
    let position = |input: &mut Input| {
        if !is_conic {
            return input.parse::<Lp>(cx);
        }
        let degrees =
            input.parse::<Angle>(cx).or_else(|| scalar(input, cx, Kind::Angle, Some(360.0)))?;
        Some(LengthPercentage::Percent(degrees / 360.0))
    };
    let groups = input.commas(|input| {
        let Some(color) = input.parse::<Color>(cx) else {
            return Some(vec![GradientItem::Hint(position(input)?)]);
        };
        let first = GradientItem::Stop { color, position: position(input) };
        let second = position(input).map(|at| GradientItem::Stop { color, position: Some(at) });
        Some([first].into_iter().chain(second).collect())
    });
    let items = groups?.concat();
    let is_hint = |item: &GradientItem| matches!(item, GradientItem::Hint(_));
    let misplaced = is_hint(items.first()?)
        || is_hint(items.last()?)
        || items.windows(2).any(|pair| pair.iter().all(is_hint));
    (!misplaced).then_some(items)
}

fn write_shape(shape: &GradientShape) -> (&'static str, Vec<String>) {
    let at = |center: &Position2d| {
        Some(Point::write(center)).filter(|text| text != "50% 50%").map(|text| format!("at {text}"))
    };
    match shape {
        GradientShape::Linear(LinearDirection::Angle(180.0)) => ("linear", vec![]),
        GradientShape::Linear(LinearDirection::Angle(degrees)) => {
            ("linear", vec![Angle::write(degrees)])
        }
        GradientShape::Linear(LinearDirection::Corner { right, bottom }) => {
            let (x, y) =
                (if *right { "right" } else { "left" }, if *bottom { "bottom" } else { "top" });
            ("linear", vec![format!("to {x} {y}")])
        }
        GradientShape::Linear(LinearDirection::Diagonal { right, bottom }) => {
            let (x, y) =
                (if *right { "left" } else { "right" }, if *bottom { "top" } else { "bottom" });
            ("linear", vec![format!("{x} {y}")])
        }
        GradientShape::Radial { circle, size, center } => {
            let shape = (*circle && matches!(size, RadialSize::Extent(_))).then(|| "circle".into());
            let size = match size {
                RadialSize::Extent(RadialExtent::FarthestCorner) => None,
                RadialSize::Extent(extent) => Some(extent.as_str().into()),
                RadialSize::Radii(radii) if *circle => Some(Lp::write(&radii.x)),
                RadialSize::Radii(radii) => Some(Point::write(radii)),
            };
            ("radial", [shape, size, at(center)].into_iter().flatten().collect())
        }
        GradientShape::Conic { from, center } => {
            let from = (*from != 0.0).then(|| format!("from {}", Angle::write(from)));
            ("conic", from.into_iter().chain(at(center)).collect())
        }
    }
}

impl Grammar for Gradient {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let (name, mut input) = input.function()?;
        let prefixed = name.strip_prefix("-webkit-");
        let name = prefixed.unwrap_or(name);
        let kind = name.strip_prefix("repeating-");
        let (shape, method) = match (prefixed, kind.unwrap_or(name)) {
            (Some(_), "linear-gradient") => (prefixed_linear(&mut input, cx)?, None),
            (Some(_), "radial-gradient") => (prefixed_radial(&mut input, cx)?, None),
            (None, kind) => {
                let length = input.0.len();
                let early = interpolation_method(&mut input);
                let shape = match kind {
                    "linear-gradient" => linear(&mut input, cx)?,
                    "radial-gradient" => radial(&mut input, cx)?,
                    "conic-gradient" => conic(&mut input, cx)?,
                    _ => return None,
                };
                let method = early.or_else(|| interpolation_method(&mut input));
                if input.0.len() < length {
                    input.expect(',')?;
                }
                (shape, method)
            }
            _ => return None,
        };
        let items = items(&mut input, cx, matches!(shape, GradientShape::Conic { .. }))?;
        let hue = method.map_or(HueDirection::Shorter, |method| method.1);
        input.finish(Self {
            shape,
            repeating: kind.is_some(),
            items,
            space: method.map(|method| method.0),
            hue,
        })
    }

    fn write(value: &Self) -> String {
        let (kind, mut head) = write_shape(&value.shape);
        if let Some(space) = value.space {
            head.push(format!(
                "in {}{}",
                word_for(PREDEFINED_SPACES, &space),
                word_for(FUNCTION_SPACES, &space)
            ));
        }
        if value.hue != HueDirection::Shorter {
            head.push(format!("{:?} hue", value.hue).to_lowercase());
        }
        let items = value.items.iter().map(|item| match item {
            GradientItem::Stop { color, position: None } => Color::write(color),
            GradientItem::Stop { color, position: Some(at) } => {
                format!("{} {}", Color::write(color), Lp::write(at))
            }
            GradientItem::Hint(at) => Lp::write(at),
        });
        let parts: Vec<_> =
            (!head.is_empty()).then(|| head.join(" ")).into_iter().chain(items).collect();
        let needs_prefix =
            matches!(value.shape, GradientShape::Linear(LinearDirection::Diagonal { .. }));
        format!(
            "{}{}{kind}-gradient({})",
            if needs_prefix { "-webkit-" } else { "" },
            if value.repeating { "repeating-" } else { "" },
            parts.join(", ")
        )
    }
}
