//! Reads the attributes of SVG elements that are not style properties.

use peniko::kurbo::{Affine, Rect};
use rvst_core::Size;
use rvst_style::ComputedStyle;
use rvst_style::values::LengthPercentage;
use rvst_tree::Element;
use svgtypes::{Align, AspectRatio, Length, LengthUnit};

use crate::images::Natural;

const DEFAULT_FONT_SIZE: f32 = 16.0;

pub(super) fn resolve(length: Length, basis: f64, font_size: f32) -> f64 {
    length.number
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Percent => basis / 100.0,
            LengthUnit::Em => font_size.into(),
            LengthUnit::Ex => f64::from(font_size) / 2.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
        }
}

/// Resolves a length. A percentage is cut to the digits that are not rounding errors.
pub(super) fn exact(length: &LengthPercentage, basis: f32) -> f64 {
    let value = f64::from(length.resolve(basis));
    if matches!(length, LengthPercentage::Length(_)) || !value.is_normal() {
        return value;
    }
    let unit = 10f64.powf(5.0 - value.abs().log10().floor());
    (value * unit).round() / unit
}

pub(super) fn parse_length(text: &str, basis: f64) -> Option<f64> {
    text.trim().parse().ok().map(|length| resolve(length, basis, DEFAULT_FONT_SIZE))
}

pub(super) fn length(element: &Element, name: &str, basis: impl Into<f64>) -> Option<f64> {
    parse_length(element.attribute_named(name)?, basis.into())
}

/// The same, for an attribute in which `em` is of use.
pub(super) fn font_length(
    element: &Element,
    name: &str,
    basis: f32,
    style: &ComputedStyle,
) -> Option<f64> {
    let length = element.attribute_named(name)?.trim().parse().ok()?;
    Some(resolve(length, basis.into(), style.font.font_size))
}

pub(super) fn numbers(text: Option<&str>) -> Vec<f64> {
    svgtypes::NumberListParser::from(text.unwrap_or_default()).map_while(Result::ok).collect()
}

pub(super) fn transform(text: Option<&str>) -> Affine {
    let parsed = text.and_then(|text| text.parse::<svgtypes::Transform>().ok());
    parsed.map_or(Affine::IDENTITY, |it| Affine::new([it.a, it.b, it.c, it.d, it.e, it.f]))
}

pub(super) fn href(element: &Element) -> Option<&str> {
    element.attribute_named("href").or_else(|| element.attribute_named("xlink:href"))
}

/// What a percentage that has no direction is of.
pub(super) fn diagonal(viewport: Size) -> f32 {
    viewport.width.hypot(viewport.height) / std::f32::consts::SQRT_2
}

pub(super) fn parse_view_box(text: Option<&str>) -> Option<Rect> {
    let parsed: svgtypes::ViewBox = text?.parse().ok()?;
    Some(Rect::from_origin_size((parsed.x, parsed.y), (parsed.w, parsed.h)))
}

/// An element's `viewBox`.
pub fn view_box(element: &Element) -> Option<Rect> {
    parse_view_box(element.attribute_named("viewBox"))
}

pub(super) fn aspect(text: Option<&str>) -> AspectRatio {
    text.and_then(|text| text.parse().ok()).unwrap_or_default()
}

/// Maps a view box into a rectangle.
pub(super) fn fit(view: Rect, into: Rect, aspect: AspectRatio) -> Affine {
    let (mut x, mut y) = (into.width() / view.width(), into.height() / view.height());
    if aspect.align != Align::None {
        x = if aspect.slice { x.max(y) } else { x.min(y) };
        y = x;
    }
    let (across, down) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let left = into.x0 + (into.width() - view.width() * x) * across - view.x0 * x;
    let top = into.y0 + (into.height() - view.height() * y) * down - view.y0 * y;
    Affine::new([x, 0.0, 0.0, y, left, top])
}

/// The transform into a viewport that an element sets up, and what percentages are of inside it.
pub(super) fn viewport(element: &Element, rect: Rect) -> (Affine, Size) {
    let size = |rect: Rect| Size::new(rect.width() as f32, rect.height() as f32);
    match view_box(element) {
        Some(view) => {
            (fit(view, rect, aspect(element.attribute_named("preserveAspectRatio"))), size(view))
        }
        None => (Affine::translate(rect.origin().to_vec2()), size(rect)),
    }
}

/// Maps the unit square onto a rectangle, as `objectBoundingBox` units do.
pub(super) fn onto(bounds: Rect) -> Affine {
    Affine::new([bounds.width(), 0.0, 0.0, bounds.height(), bounds.x0, bounds.y0])
}

/// The size that an `svg` element's attributes give it.
pub fn natural_size(element: &Element) -> Natural {
    let fixed = |name| {
        element
            .attribute_named(name)
            .filter(|text| !text.contains('%'))
            .and_then(|text| parse_length(text, 0.0))
            .filter(|&length| length >= 0.0)
    };
    match (fixed("width"), fixed("height")) {
        (Some(width), Some(height)) if width * height > 0.0 => Natural::of(width, height),
        (width, height) => Natural {
            width,
            height,
            ratio: view_box(element).map(|view| view.width() / view.height()),
        },
    }
}
