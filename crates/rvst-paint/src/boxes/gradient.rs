//! CSS gradients as brushes.

use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};

use peniko::color::{ColorSpaceTag, DynamicColor, Srgb};
use peniko::kurbo::{Affine, Point, Rect, Vec2};
use peniko::{ColorStop, Extend};
use rvst_style::ComputedStyle;
use rvst_style::values::{
    Gradient, GradientItem, GradientShape, LinearDirection, Position2d, RadialExtent, RadialSize,
};

use rvst_display_list::Brush;

/// The brush that fills `rect` with a gradient.
pub(crate) fn gradient_brush(
    gradient: &Gradient,
    style: &ComputedStyle,
    rect: Rect,
    scale: f64,
) -> Brush {
    let size = rect.size().to_vec2() / scale;
    let at = |center: &Position2d| {
        Point::new(center.x.resolve(size.x as f32).into(), center.y.resolve(size.y as f32).into())
    };
    let to_device = Affine::translate(rect.origin().to_vec2()) * Affine::scale(scale);
    let (length, unit) = match &gradient.shape {
        GradientShape::Linear(direction) => {
            let along = direction_of(*direction, size);
            let length = (size.x * along.x).abs() + (size.y * along.y).abs();
            let start = size / 2.0 - along * length / 2.0;
            (length, Affine::translate(start) * Affine::rotate(along.atan2()))
        }
        GradientShape::Radial { circle, size: extent, center } => {
            let radii = radii_of(*circle, extent, at(center), size);
            let squash = Affine::scale_non_uniform(1.0, radii.y.max(1e-3) / radii.x.max(1e-3));
            (radii.x.max(1e-3), Affine::translate(at(center).to_vec2()) * squash)
        }
        GradientShape::Conic { from, center } => (
            TAU,
            Affine::translate(at(center).to_vec2())
                * Affine::rotate(f64::from(*from).to_radians() - FRAC_PI_2),
        ),
    };
    let mut stops = resolve_stops(gradient, style, length as f32);
    let (mut first, mut last) = (stops[0].offset, stops[stops.len() - 1].offset);
    let is_radial = matches!(gradient.shape, GradientShape::Radial { .. });
    if gradient.repeating && is_radial && first < 0.0 && last > first {
        let shift = (-first / (last - first)).ceil() * (last - first);
        stops.iter_mut().for_each(|stop| stop.offset += shift);
        (first, last) = (first + shift, last + shift);
    } else if !gradient.repeating {
        (first, last) = (first.min(0.0), last.max(length as f32));
        // What lies beyond an end takes the last colour drawn, so a hard stop there needs room.
        if is_radial && stops.iter().filter(|stop| stop.offset >= last).count() > 1 {
            last += last / 32.0;
        }
        if is_radial && first < 0.0 {
            stops.iter_mut().for_each(|stop| stop.offset = stop.offset.max(0.0));
            first = 0.0;
        }
    }
    if stops.len() < 2 || !(last - first > 1e-4 && (last - first).is_finite()) {
        return Brush::Solid(stops[stops.len() - 1].color.to_alpha_color::<Srgb>());
    }
    stops
        .iter_mut()
        .for_each(|stop| stop.offset = ((stop.offset - first) / (last - first)).clamp(0.0, 1.0));
    let shape = match gradient.shape {
        GradientShape::Linear(_) => {
            peniko::Gradient::new_linear((f64::from(first), 0.0), (f64::from(last), 0.0))
        }
        GradientShape::Radial { .. } => {
            peniko::Gradient::new_two_point_radial(Point::ZERO, first, Point::ZERO, last)
        }
        GradientShape::Conic { .. } => peniko::Gradient::new_sweep(Point::ZERO, first, last),
    };
    let paint = shape
        .with_stops(&in_srgb(gradient, stops)[..])
        .with_extend(if gradient.repeating { Extend::Repeat } else { Extend::Pad });
    Brush::Gradient((paint, to_device * unit).into())
}

fn direction_of(direction: LinearDirection, size: Vec2) -> Vec2 {
    match direction {
        LinearDirection::Angle(degrees) => {
            Vec2::from_angle(f64::from(degrees).to_radians() - FRAC_PI_2)
        }
        LinearDirection::Corner { right, bottom } => {
            Vec2::new(if right { size.y } else { -size.y }, if bottom { size.x } else { -size.x })
                .normalize()
        }
        LinearDirection::Diagonal { right, bottom } => {
            Vec2::new(if right { size.x } else { -size.x }, if bottom { size.y } else { -size.y })
                .normalize()
        }
    }
}

/// The radii that an extent keyword or two lengths give around a centre.
pub(crate) fn radii_of(circle: bool, extent: &RadialSize, center: Point, size: Vec2) -> Vec2 {
    let extent = match extent {
        RadialSize::Radii(radii) => {
            return Vec2::new(
                radii.x.resolve(size.x as f32).into(),
                radii.y.resolve(size.y as f32).into(),
            );
        }
        RadialSize::Extent(extent) => *extent,
    };
    let pick = if matches!(extent, RadialExtent::ClosestSide | RadialExtent::ClosestCorner) {
        f64::min
    } else {
        f64::max
    };
    let sides = Vec2::new(
        pick(center.x.abs(), (size.x - center.x).abs()),
        pick(center.y.abs(), (size.y - center.y).abs()),
    );
    match (matches!(extent, RadialExtent::ClosestCorner | RadialExtent::FarthestCorner), circle) {
        (true, true) => Vec2::splat(sides.length()),
        (true, false) => sides * SQRT_2,
        (false, true) => Vec2::splat(pick(sides.x, sides.y)),
        (false, false) => sides,
    }
}

/// The stops at their distances along a gradient line of this length, with hints made into stops.
fn resolve_stops(gradient: &Gradient, style: &ComputedStyle, length: f32) -> Vec<ColorStop> {
    let count = gradient.items.len();
    let mut furthest = f32::MIN;
    let given = gradient.items.iter().enumerate().map(|(index, item)| {
        let position = match item {
            GradientItem::Stop { position: Some(position), .. } | GradientItem::Hint(position) => {
                position.resolve(length)
            }
            _ if index == 0 => 0.0,
            _ if index + 1 == count => length,
            _ => return None,
        };
        furthest = furthest.max(position);
        Some(furthest)
    });
    let given: Vec<Option<f32>> = given.collect();
    let position = |index: usize| {
        let known = |at: usize| given[at].map(|position| (at, position));
        let (before, from) = (0..=index).rev().find_map(known).unwrap_or_default();
        let (after, to) = (index..count).find_map(known).unwrap_or((before, from));
        from + (to - from) * (index - before) as f32 / (after - before).max(1) as f32
    };
    let stop = |index: usize| match gradient.items.get(index)? {
        GradientItem::Stop { color, .. } => {
            let color = style.resolve(color);
            let in_srgb = gradient.color_space() == ColorSpaceTag::Srgb;
            let color = if in_srgb && is_whole(color.exact) {
                DynamicColor::from_alpha_color(color.to_paint())
            } else {
                color.exact
            };
            Some(ColorStop { offset: position(index), color })
        }
        GradientItem::Hint(_) => None,
    };
    let mut stops = Vec::with_capacity(count);
    for index in 0..count {
        match (stop(index), index.checked_sub(1).and_then(stop), stop(index + 1)) {
            (Some(stop), ..) => stops.push(stop),
            (None, Some(from), Some(to)) => {
                stops.extend(hinted(gradient, from, to, position(index)))
            }
            _ => {}
        }
    }
    stops
}

/// A component that is `none` takes the value of the stop on each side, which renderers do not do.
fn is_whole(color: DynamicColor) -> bool {
    color.flags.missing().is_empty()
}

fn hinted(
    gradient: &Gradient,
    from: ColorStop,
    to: ColorStop,
    hint: f32,
) -> impl Iterator<Item = ColorStop> {
    let span = to.offset - from.offset;
    let middle = if span > 0.0 { ((hint - from.offset) / span).clamp(1e-4, 0.9999) } else { 0.5 };
    let mix = from.color.interpolate(to.color, gradient.color_space(), gradient.hue);
    // Nine stops stand for the curve, placed as browsers place them.
    (0..9u8).map(move |step| {
        let share = match (middle > 0.5, f32::from(step)) {
            (true, step) if step < 7.0 => middle * (7.0 + step) / 13.0,
            (true, step) => middle + (1.0 - middle) * (step - 6.0) / 3.0,
            (false, step) if step < 2.0 => middle * (step + 1.0) / 3.0,
            (false, step) => middle + (1.0 - middle) * (step - 2.0) / 13.0,
        };
        ColorStop {
            offset: from.offset + span * share,
            color: mix.eval(share.powf(0.5f32.log(middle))),
        }
    })
}

/// Blends in another space by many sRGB stops. Renderers do so coarsely, and before clipping to sRGB.
fn in_srgb(gradient: &Gradient, stops: Vec<ColorStop>) -> Vec<ColorStop> {
    const STEPS: u8 = 32;
    let space = gradient.color_space();
    let clipped = |offset, color: DynamicColor| ColorStop {
        offset,
        color: color.convert(ColorSpaceTag::Srgb).clip(),
    };
    let between = |pair: &[ColorStop]| {
        let (from, to) = (pair[0], pair[1]);
        let mix = from.color.interpolate(to.color, space, gradient.hue);
        let steps = if to.offset > from.offset { STEPS } else { 1 };
        (0..=steps).map(move |step| f32::from(step) / f32::from(steps)).map(move |share| {
            clipped(
                (from.offset + (to.offset - from.offset) * share).min(to.offset),
                mix.eval(share),
            )
        })
    };
    let is_plain = space == ColorSpaceTag::Srgb && stops.iter().all(|stop| is_whole(stop.color));
    if is_plain { stops } else { stops.windows(2).flat_map(between).collect() }
}
