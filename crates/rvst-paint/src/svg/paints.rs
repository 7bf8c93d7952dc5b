//! What `fill` and `stroke` paint with: colours, gradients and patterns.

use peniko::color::DynamicColor;
use peniko::kurbo::{Affine, BezPath, Cap, Join, Rect, Shape as _, Stroke};
use peniko::{ColorStop, Extend, Gradient, InterpolationAlphaSpace};
use rvst_core::NodeId;
use rvst_style::values::{LineCap, LineJoin, SvgPaint};
use rvst_tree::{Document, Element};

use super::attributes::{self, diagonal, onto, parse_length};
use super::{Graphic, SvgPainter};
use crate::images::{Sampling, bitmap_brush};
use crate::place::magnification;
use rvst_display_list::{Brush, ListBuilder, PixelRect};

const MAX_PATTERN_PIXELS: f64 = 2048.0;

/// A paint server with its templates.
struct PaintServer<'a>(Vec<(NodeId, &'a Element)>);

impl PaintServer<'_> {
    fn attribute(&self, name: &str) -> Option<&str> {
        self.0.iter().find_map(|(_, element)| element.attribute_named(name))
    }

    fn length(&self, name: &str, basis: f64, fallback: f64) -> f64 {
        self.attribute(name).and_then(|text| parse_length(text, basis)).unwrap_or(fallback * basis)
    }
}

/// How a graphic's outline is stroked. `length_scale` is for `pathLength`.
pub(super) fn stroke_of(graphic: &Graphic, length_scale: f64) -> Stroke {
    let (svg, basis) = (&graphic.style.svg, diagonal(graphic.viewport));
    let cap = match svg.stroke_linecap {
        LineCap::Butt => Cap::Butt,
        LineCap::Round => Cap::Round,
        LineCap::Square => Cap::Square,
    };
    let join = match svg.stroke_linejoin {
        LineJoin::Miter => Join::Miter,
        LineJoin::Round => Join::Round,
        LineJoin::Bevel => Join::Bevel,
    };
    let once =
        svg.stroke_dasharray.iter().map(|dash| f64::from(dash.resolve(basis)) * length_scale);
    let dashes: Vec<f64> =
        once.clone().chain(once.filter(|_| svg.stroke_dasharray.len() % 2 == 1)).collect();
    let offset = f64::from(svg.stroke_dashoffset.resolve(basis)) * length_scale;
    let offset = if dashes.is_empty() { 0.0 } else { offset.rem_euclid(dashes.iter().sum()) };
    let stroke = Stroke::new(svg.stroke_width.resolve(basis).into()).with_caps(cap).with_join(join);
    stroke.with_miter_limit(svg.stroke_miterlimit.into()).with_dashes(offset, dashes)
}

/// How a shape is stroked, with its dashes measured against its `pathLength`.
pub(super) fn path_stroke(document: &Document, graphic: &Graphic, path: &BezPath) -> Stroke {
    let claimed = (document.element(graphic.node))
        .filter(|_| !graphic.style.svg.stroke_dasharray.is_empty())
        .and_then(|element| attributes::length(element, "pathLength", 0.0))
        .filter(|&length| length > 0.0);
    stroke_of(graphic, claimed.map_or(1.0, |claimed| path.perimeter(0.01) / claimed))
}

impl SvgPainter<'_, '_, '_> {
    pub(super) fn brush(
        &mut self,
        paint: &SvgPaint,
        opacity: f32,
        graphic: &Graphic,
        transform: Affine,
    ) -> Option<Brush> {
        let solid = |color| {
            Some(Brush::Solid(graphic.style.resolve(color).to_paint().multiply_alpha(opacity)))
        };
        let (url, fallback) = match paint {
            SvgPaint::None => return None,
            SvgPaint::Color(color) => return solid(color),
            SvgPaint::Url { url, fallback } => (url, fallback),
            SvgPaint::ContextFill | SvgPaint::ContextStroke => {
                let context = self.context.take()?;
                let paint = if *paint == SvgPaint::ContextFill {
                    &context.svg.fill
                } else {
                    &context.svg.stroke
                };
                let brush = self.brush(paint, opacity, graphic, transform);
                self.context = Some(context);
                return brush;
            }
        };
        let server = PaintServer(
            self.svg
                .resolve(url, graphic.node)
                .map(|node| self.svg.templates(node))
                .unwrap_or_default(),
        );
        match server.0.first().map(|(_, element)| &*element.name) {
            Some(name @ ("linearGradient" | "radialGradient")) => {
                self.gradient(&server, name == "linearGradient", opacity, graphic)
            }
            Some("pattern") => self.pattern(&server, opacity, graphic, transform),
            _ => solid(fallback.as_ref()?),
        }
    }

    fn stops(&self, node: NodeId, opacity: f32) -> Vec<ColorStop> {
        let mut furthest = 0.0f32;
        let stop = |child| {
            let element =
                self.svg.document.element(child).filter(|element| &*element.name == "stop")?;
            let style = self.svg.referred_style(child);
            furthest = furthest
                .max(attributes::length(element, "offset", 1.0).unwrap_or(0.0).min(1.0) as f32);
            let color = style
                .resolve(&style.shape.stop_color)
                .to_paint()
                .multiply_alpha(style.shape.stop_opacity * opacity);
            Some(ColorStop { offset: furthest, color: DynamicColor::from_alpha_color(color) })
        };
        self.svg.document.children(node).filter_map(stop).collect()
    }

    fn gradient(
        &self,
        server: &PaintServer<'_>,
        linear: bool,
        opacity: f32,
        graphic: &Graphic,
    ) -> Option<Brush> {
        let stops = server
            .0
            .iter()
            .map(|(node, _)| self.stops(*node, opacity))
            .find(|stops| !stops.is_empty())?;
        let (units, width, height, across) = match server.attribute("gradientUnits") {
            Some("userSpaceOnUse") => {
                let viewport = graphic.viewport;
                (
                    Affine::IDENTITY,
                    viewport.width.into(),
                    viewport.height.into(),
                    diagonal(viewport).into(),
                )
            }
            _ => (onto(graphic.bounds.filter(|bounds| bounds.area() > 0.0)?), 1.0, 1.0, 1.0),
        };
        let point = |x, y, fallback: (f64, f64)| {
            (server.length(x, width, fallback.0), server.length(y, height, fallback.1))
        };
        let shape = if linear {
            let (from, to) = (point("x1", "y1", (0.0, 0.0)), point("x2", "y2", (1.0, 0.0)));
            (from != to).then(|| Gradient::new_linear(from, to))
        } else {
            let center = point("cx", "cy", (0.5, 0.5));
            let focus = point("fx", "fy", (center.0 / width, center.1 / height));
            let (inner, outer) =
                (server.length("fr", across, 0.0) as f32, server.length("r", across, 0.5) as f32);
            (outer > 0.0).then(|| Gradient::new_two_point_radial(focus, inner, center, outer))
        };
        let Some(shape) = shape.filter(|_| stops.len() > 1) else {
            return Some(Brush::Solid(stops.last()?.color.to_alpha_color()));
        };
        let extend = match server.attribute("spreadMethod") {
            Some("repeat") => Extend::Repeat,
            Some("reflect") => Extend::Reflect,
            _ => Extend::Pad,
        };
        let gradient = shape
            .with_stops(&stops[..])
            .with_extend(extend)
            .with_interpolation_alpha_space(InterpolationAlphaSpace::Unpremultiplied);
        Some(Brush::Gradient(
            (gradient, units * attributes::transform(server.attribute("gradientTransform"))).into(),
        ))
    }

    fn pattern(
        &mut self,
        server: &PaintServer<'_>,
        opacity: f32,
        graphic: &Graphic,
        transform: Affine,
    ) -> Option<Brush> {
        let bounds = graphic.bounds?;
        let rect_in = |width: f64, height: f64| {
            let origin = (server.length("x", width, 0.0), server.length("y", height, 0.0));
            Rect::from_origin_size(
                origin,
                (server.length("width", width, 0.0), server.length("height", height, 0.0)),
            )
        };
        let tile = match server.attribute("patternUnits") {
            Some("userSpaceOnUse") => {
                rect_in(graphic.viewport.width.into(), graphic.viewport.height.into())
            }
            _ => onto(bounds).transform_rect_bbox(rect_in(1.0, 1.0)),
        };
        let own = attributes::transform(server.attribute("patternTransform"));
        let pixels = |length: f64| {
            (length * magnification(transform * own)).round().clamp(1.0, MAX_PATTERN_PIXELS)
        };
        let (width, height) =
            Some((pixels(tile.width()), pixels(tile.height()))).filter(|_| tile.area() > 0.0)?;
        let to_pixels = Affine::scale_non_uniform(width / tile.width(), height / tile.height());
        let content_units = match (
            attributes::parse_view_box(server.attribute("viewBox")),
            server.attribute("patternContentUnits"),
        ) {
            (Some(view), _) => attributes::fit(
                view,
                tile.size().to_rect(),
                attributes::aspect(server.attribute("preserveAspectRatio")),
            ),
            (None, Some("objectBoundingBox")) => onto(bounds.size().to_rect()),
            _ => Affine::IDENTITY,
        };
        let document = self.svg.document;
        let &(node, _) = server.0.iter().find(|(node, _)| {
            document.children(*node).any(|child| document.element(child).is_some())
        })?;
        let outer = std::mem::replace(
            self.list,
            ListBuilder::new(PixelRect::from_size(width as u32, height as u32)),
        );
        self.list.push_layer(rvst_display_list::Effects { opacity, ..Default::default() });
        self.referred(node, graphic.viewport, to_pixels * content_units);
        let bitmap = self.svg.assets.images.rasterize(std::mem::replace(self.list, outer).finish());
        let place = own * Affine::translate(tile.origin().to_vec2()) * to_pixels.inverse();
        Some(bitmap_brush(bitmap, place, Extend::Repeat, Sampling::Smooth))
    }
}
