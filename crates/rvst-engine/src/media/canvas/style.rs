//! A canvas's drawing state, as script sends it.

use peniko::color::DynamicColor;
use peniko::kurbo::{Affine, Cap, Join, Point, Stroke};
use peniko::{BlendMode, Color, ColorStop, Compose, Extend, Gradient, InterpolationAlphaSpace};
use rvst_display_list::{Bitmap, Brush, Effects, Filter};
use rvst_paint::images::Sampling;
use rvst_protocol::services::canvas::{CanvasPaint, CanvasState, Rgba};
use rvst_style::values::Keyword;
use rvst_style::{ComputedStyle, cssom};

fn color([red, green, blue, alpha]: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

pub(super) fn brush(
    paint: &CanvasPaint,
    alpha: f32,
    sampling: Sampling,
    bitmap_of: impl FnOnce(u32) -> Option<Bitmap>,
) -> Option<Brush> {
    let (numbers, stops) = match paint {
        CanvasPaint::Color(rgba) => return Some(Brush::Solid(color(*rgba).multiply_alpha(alpha))),
        CanvasPaint::Pattern(handle, repeats, matrix) => {
            let extend = if *repeats { Extend::Repeat } else { Extend::Pad };
            let sampler = sampling.sampler(extend).with_alpha(alpha);
            return Some(Brush::Image((bitmap_of(*handle)?, sampler, Affine::new(*matrix)).into()));
        }
        CanvasPaint::Gradient(numbers, stops) => (numbers, stops),
    };
    let (shape, transform) = match numbers[..] {
        [x0, y0, x1, y1] => (
            ((x0, y0) != (x1, y1)).then(|| Gradient::new_linear((x0, y0), (x1, y1)))?,
            Affine::IDENTITY,
        ),
        [x0, y0, r0, x1, y1, r1] => (
            Gradient::new_two_point_radial((x0, y0), r0 as f32, (x1, y1), r1 as f32),
            Affine::IDENTITY,
        ),
        [angle, x, y] => (
            Gradient::new_sweep(Point::ZERO, 0.0, std::f32::consts::TAU),
            Affine::translate((x, y)) * Affine::rotate(angle),
        ),
        _ => return None,
    };
    let stop = |&(offset, rgba): &(f32, Rgba)| ColorStop {
        offset,
        color: DynamicColor::from_alpha_color(color(rgba).multiply_alpha(alpha)),
    };
    let stops: Vec<_> = stops.iter().map(stop).collect();
    match &stops[..] {
        [] => None,
        [only] => Some(Brush::Solid(only.color.to_alpha_color())),
        all => Some(Brush::Gradient(
            (
                shape
                    .with_stops(all)
                    .with_interpolation_alpha_space(InterpolationAlphaSpace::Unpremultiplied),
                transform,
            )
                .into(),
        )),
    }
}

pub(super) fn sampling(state: &CanvasState) -> Sampling {
    if state.image_smoothing_enabled { Sampling::Smooth } else { Sampling::Nearest }
}

pub(super) fn stroke(state: &CanvasState, width: f64) -> Stroke {
    let cap = match state.line_cap.as_str() {
        "round" => Cap::Round,
        "square" => Cap::Square,
        _ => Cap::Butt,
    };
    let join = match state.line_join.as_str() {
        "round" => Join::Round,
        "bevel" => Join::Bevel,
        _ => Join::Miter,
    };
    let offset = if state.line_dash.is_empty() {
        0.0
    } else {
        state.line_dash_offset.rem_euclid(state.line_dash.iter().sum())
    };
    Stroke::new(width)
        .with_caps(cap)
        .with_join(join)
        .with_miter_limit(state.miter_limit)
        .with_dashes(offset, state.line_dash.iter().copied())
}

pub(super) fn filters(text: &str) -> Vec<Filter> {
    let parse = || cssom::style_from(&[("filter", text)], &ComputedStyle::initial());
    let style = (text != "none").then(parse).flatten();
    style.map_or_else(Vec::new, |style| {
        rvst_paint::convert_filters(&style.effects.filter, &style, 1.0)
    })
}

/// The layer that a drawing needs, if any.
pub(super) fn effects(state: &CanvasState, filters: &[Filter]) -> Option<Effects> {
    let blend: BlendMode = match state.global_composite_operation.as_str() {
        "source-in" => Compose::SrcIn.into(),
        "source-out" => Compose::SrcOut.into(),
        "source-atop" => Compose::SrcAtop.into(),
        "destination-over" => Compose::DestOver.into(),
        "destination-in" => Compose::DestIn.into(),
        "destination-out" => Compose::DestOut.into(),
        "destination-atop" => Compose::DestAtop.into(),
        "lighter" => Compose::Plus.into(),
        "copy" => Compose::Copy.into(),
        "xor" => Compose::Xor.into(),
        other => rvst_style::values::BlendMode::from_keyword(other)
            .map(rvst_paint::blend_mode)
            .unwrap_or_default(),
    };
    let (x, y, sigma) = (state.shadow_offset_x, state.shadow_offset_y, state.shadow_blur / 2.0);
    let has_shadow = state.shadow_color[3] > 0 && (x, y, sigma) != (0.0, 0.0, 0.0);
    let shadow =
        has_shadow.then(|| Filter::DropShadow { x, y, sigma, color: color(state.shadow_color) });
    let filters = filters.iter().cloned().chain(shadow).collect();
    Some(Effects { blend, filters, ..Effects::default() })
        .filter(|effects| *effects != Effects::default())
}
