//! Motion paths, and the shapes of floats.

use super::*;
use crate::syntax::*;
use crate::values::*;

/// `shape-outside`, whose shape lies in the margin box unless it names another.
pub(crate) struct FloatShape;

impl Grammar for FloatShape {
    type Value = ClipPath;

    fn parse(input: &mut Input, cx: &Context) -> Option<ClipPath> {
        let count = input.0.len();
        match ClipPath::parse(input, cx)? {
            ClipPath::Url(_) => None,
            ClipPath::Shape(shape, _) if count == 1 => {
                Some(ClipPath::Shape(shape, BoxArea::MarginBox))
            }
            other => Some(other),
        }
    }

    fn write(value: &ClipPath) -> String {
        match value {
            ClipPath::Shape(shape, BoxArea::MarginBox) => BasicShape::write(shape),
            ClipPath::Shape(shape, area) => {
                format!("{} {}", BasicShape::write(shape), area.as_str())
            }
            _ => ClipPath::write(value),
        }
    }

    fn mix(from: &ClipPath, to: &ClipPath, weights: Weights) -> Option<ClipPath> {
        ClipPath::mix(from, to, weights)
    }
}

fn ray(mut input: Input, cx: &Context) -> Option<Ray> {
    let (mut degrees, mut extent, mut contains, mut start) = (None, None, false, None);
    while !input.is_done() {
        if !contains && input.word("contain") {
            contains = true;
        } else if start.is_none() && input.word("at") {
            start = Some(input.parse::<Point>(cx)?);
        } else if extent.is_none()
            && let Some(found) =
                input.keyword().map(Some).or_else(|| input.choose(&[("sides", None)]))
        {
            extent = Some(found);
        } else if degrees.replace(scalar(&mut input, cx, Kind::Angle, None)?).is_some() {
            return None;
        }
    }
    Some(Ray {
        degrees: degrees?,
        extent: extent.unwrap_or(Some(RadialExtent::ClosestSide)),
        contains,
        start,
    })
}

impl Grammar for OffsetPath {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let Some(inside) = input.call("ray") {
            return ray(inside, cx).map(Self::Ray);
        }
        ClipPath::parse(input, cx)
            .filter(|it| matches!(it, ClipPath::Shape(..) | ClipPath::Box(_)))
            .map(Self::Outline)
    }

    fn write(value: &Self) -> String {
        let ray = match value {
            Self::Outline(outline) => return ClipPath::write(outline),
            Self::Ray(ray) => ray,
        };
        let extent = ray.extent.map_or("sides", Keyword::as_str);
        let words = [
            Some(Angle::write(&ray.degrees)),
            (extent != "closest-side").then(|| extent.into()),
            ray.contains.then(|| "contain".into()),
            ray.start.as_ref().map(|at| format!("at {}", Point::write(at))),
        ];
        format!("ray({})", join(words.into_iter().flatten(), " ", |word| word))
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Outline(from), Self::Outline(to)) => {
                ClipPath::mix(from, to, weights).map(Self::Outline)
            }
            (Self::Ray(from), Self::Ray(to))
                if Ray { degrees: to.degrees, ..from.clone() } == *to =>
            {
                Some(Self::Ray(Ray {
                    degrees: weights.number(from.degrees, to.degrees),
                    ..to.clone()
                }))
            }
            _ => None,
        }
    }
}

impl Grammar for OffsetRotate {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let early = scalar(input, cx, Kind::Angle, None);
        let turn = input.choose(&[("auto", 0.0), ("reverse", 180.0)]);
        let angle = early.or_else(|| scalar(input, cx, Kind::Angle, None));
        turn.or(angle)?;
        Some(Self {
            follows_path: turn.is_some(),
            degrees: turn.unwrap_or(0.0) + angle.unwrap_or(0.0),
        })
    }

    fn write(value: &Self) -> String {
        format!("{}{}", if value.follows_path { "auto " } else { "" }, Angle::write(&value.degrees))
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        (from.follows_path == to.follows_path)
            .then(|| Self { degrees: weights.number(from.degrees, to.degrees), ..*to })
    }
}
