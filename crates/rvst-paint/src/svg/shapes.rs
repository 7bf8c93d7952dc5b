//! The outlines of SVG's shapes.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use peniko::kurbo::{self, Affine, BezPath, Point, Rect, Shape as _, Vec2};
use rustc_hash::FxHashMap;
use rvst_core::Size;
use rvst_style::ComputedStyle;
use rvst_style::values::{LengthAuto, LengthPercentage, Sizing};
use rvst_tree::Element;
use svgtypes::{PointsParser, SimplePathSegment, SimplifyingPathParser};

use super::Outline;
use super::attributes::{diagonal, exact, font_length, length};
use rvst_display_list::Shape;

const MAX_CACHED_PATHS: usize = 2048;
/// Longer data is a chart's or a map's, which no other element has.
const MAX_CACHED_BYTES: usize = 2048;

/// A shape, and the tightest rectangle around it.
type Measured = (Arc<BezPath>, Rect);

fn measured(path: BezPath) -> Measured {
    let bounds = path.bounding_box();
    (path.into(), bounds)
}

/// Parsed path data, so that copies of an icon share it.
#[derive(Default)]
pub(super) struct PathCache(FxHashMap<Rc<str>, Measured>);

impl PathCache {
    fn get(&mut self, data: &str) -> Measured {
        if data.len() > MAX_CACHED_BYTES {
            return measured(parse_path(data));
        }
        if let Some(path) = self.0.get(data) {
            return path.clone();
        }
        if self.0.len() == MAX_CACHED_PATHS {
            self.0.clear();
        }
        self.0.entry(data.into()).or_insert(measured(parse_path(data))).clone()
    }
}

/// Reads path data up to its first error.
pub fn parse_path(data: &str) -> BezPath {
    let mut path = BezPath::new();
    for segment in SimplifyingPathParser::from(data).map_while(Result::ok) {
        match segment {
            SimplePathSegment::MoveTo { x, y } => path.move_to((x, y)),
            SimplePathSegment::LineTo { x, y } => path.line_to((x, y)),
            SimplePathSegment::Quadratic { x1, y1, x, y } => path.quad_to((x1, y1), (x, y)),
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
                path.curve_to((x1, y1), (x2, y2), (x, y))
            }
            SimplePathSegment::ClosePath => path.close_path(),
        }
    }
    path
}

/// Straight lines through the points.
pub fn polyline(points: impl IntoIterator<Item = Point>, closed: bool) -> BezPath {
    let mut path = BezPath::new();
    for point in points {
        if path.elements().is_empty() { path.move_to(point) } else { path.line_to(point) }
    }
    if closed && !path.elements().is_empty() {
        path.close_path();
    }
    path
}

/// The rectangle that `x`, `y`, `width` and `height` give, with `auto` as `fallback`.
pub(super) fn rect_of(
    element: &Element,
    style: &ComputedStyle,
    viewport: Size,
    fallback: Size,
) -> Rect {
    let side = |size: &Sizing, name, basis: f32, fallback: f32| match size {
        Sizing::Length(length) => exact(length, basis),
        _ => length(element, name, basis).map_or(fallback.into(), |side| side.max(0.0)),
    };
    let at = |given: &LengthPercentage, name, basis: f32| match given.is_zero() {
        true => length(element, name, basis).unwrap_or(0.0),
        false => exact(given, basis),
    };
    let origin =
        (at(&style.shape.x, "x", viewport.width), at(&style.shape.y, "y", viewport.height));
    let width = side(&style.size.width, "width", viewport.width, fallback.width);
    let height = side(&style.size.height, "height", viewport.height, fallback.height);
    Rect::new(origin.0, origin.1, origin.0 + width, origin.1 + height)
}

fn radii(style: &ComputedStyle, viewport: Size) -> Vec2 {
    let resolve = |radius: &LengthAuto, basis| radius.value().map(|radius| exact(radius, basis));
    let (x, y) =
        (resolve(&style.shape.rx, viewport.width), resolve(&style.shape.ry, viewport.height));
    Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
}

/// Starts at three o'clock and runs clockwise, which dashes depend on.
fn ellipse(center: Point, radii: Vec2) -> Measured {
    static UNIT: LazyLock<BezPath> = LazyLock::new(|| {
        let arc = kurbo::Arc::new(Point::ZERO, (1.0, 1.0), 0.0, std::f64::consts::TAU, 0.0);
        // One curve for each quarter, as rounded corners have.
        arc.path_elements(0.01).chain([kurbo::PathEl::ClosePath]).collect()
    });
    let drawable = radii.x > 0.0 && radii.y > 0.0 && radii.is_finite();
    let place = Affine::new([radii.x, 0.0, 0.0, radii.y, center.x, center.y]);
    let path = if drawable { place * &*UNIT } else { BezPath::new() };
    (path.into(), Rect::from_points(center - radii, center + radii))
}

fn rounded_rect(rect: Rect, radii: Vec2) -> BezPath {
    let radii = Vec2::new(radii.x.min(rect.width() / 2.0), radii.y.min(rect.height() / 2.0));
    let path = Shape::rounded(rect, [radii; 4]).to_path().into_owned();
    match path.elements() {
        // SVG starts after the first corner.
        [
            kurbo::PathEl::MoveTo(start),
            corner @ kurbo::PathEl::CurveTo(_, _, end),
            rest @ ..,
            close,
        ] => {
            let middle =
                rest.iter().copied().chain([kurbo::PathEl::LineTo(*start), *corner, *close]);
            std::iter::once(kurbo::PathEl::MoveTo(*end)).chain(middle).collect()
        }
        _ => path,
    }
}

/// A shape's `pathLength`.
pub(super) fn stated_length(element: &Element) -> Option<f64> {
    let stated: f64 = element.attribute_named("pathLength")?.trim().parse().ok()?;
    (stated >= 0.0).then_some(stated)
}

/// The outline of a shape element, and its bounds.
pub(super) fn outline(
    element: &Element,
    style: &ComputedStyle,
    viewport: Size,
    cache: &mut PathCache,
) -> Option<(Outline, Rect)> {
    let center = || {
        Point::new(exact(&style.shape.cx, viewport.width), exact(&style.shape.cy, viewport.height))
    };
    let point = |x, y| {
        Point::new(
            font_length(element, x, viewport.width, style).unwrap_or(0.0),
            font_length(element, y, viewport.height, style).unwrap_or(0.0),
        )
    };
    let name = &*element.name;
    let data = || style.shape.d.as_deref().or(element.attribute_named("d")).unwrap_or_default();
    let (path, bounds) = match name {
        "path" => cache.get(data()),
        "rect" => {
            let rect = rect_of(element, style, viewport, Size::default());
            let path = (rect.area() > 0.0).then(|| rounded_rect(rect, radii(style, viewport)));
            (path.unwrap_or_default().into(), rect)
        }
        "circle" => ellipse(center(), Vec2::splat(exact(&style.shape.r, diagonal(viewport)))),
        "ellipse" => ellipse(center(), radii(style, viewport)),
        "line" => measured(polyline([point("x1", "y1"), point("x2", "y2")], false)),
        "polyline" | "polygon" => {
            let points = PointsParser::from(element.attribute_named("points").unwrap_or_default());
            measured(polyline(points.map(Point::from), name == "polygon"))
        }
        _ => return None,
    };
    let stated = (!style.svg.stroke_dasharray.is_empty()).then(|| stated_length(element)).flatten();
    let length_scale = stated.map_or(1.0, |stated| (path.perimeter(1e-4) / stated) as f32);
    let svg = &style.svg;
    let marked = match name {
        _ if [&svg.marker_start, &svg.marker_mid, &svg.marker_end] == [&None; 3] => None,
        "path" => Some(super::markers::skeleton(data()).into()),
        "line" | "polyline" | "polygon" => Some(path.clone()),
        _ => None,
    };
    Some((Outline { path, length_scale, marked }, bounds))
}
