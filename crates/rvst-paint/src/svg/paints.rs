//! What `fill` and `stroke` paint with: colours, gradients and patterns.

use std::rc::Rc;

use peniko::color::{ColorSpaceTag, DynamicColor};
use peniko::kurbo::{Affine, Cap, Join, Rect, Stroke};
use peniko::{ColorStop, Extend, Gradient, InterpolationAlphaSpace};
use rvst_core::{NodeId, Size};
use rvst_display_list::{Brush, ListBuilder, PixelRect};
use rvst_style::ComputedStyle;
use rvst_style::values::{ColorInterpolation, LineCap, LineJoin, SvgPaint};
use rvst_tree::Element;

use super::Graphic;
use super::attributes::{self, diagonal, exact, onto, parse_length};
use super::build::own_transform;
use crate::images::{Sampling, bitmap_brush};
use crate::painter::Painter;

const MAX_PATTERN_PIXELS: f64 = 2048.0;

/// What is being filled or stroked.
#[derive(Clone)]
pub(super) struct Subject {
    pub node: NodeId,
    pub style: Rc<ComputedStyle>,
    pub bounds: Option<Rect>,
    pub viewport: Size,
    /// From its coordinates to the device's.
    pub transform: Affine,
    /// Whose paint `context-fill` and `context-stroke` take.
    pub context: Option<Rc<Subject>>,
}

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

pub(super) fn stroke_width(graphic: &Graphic) -> f64 {
    exact(&graphic.style.svg.stroke_width, diagonal(graphic.viewport))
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
    let once = svg.stroke_dasharray.iter().map(|dash| exact(dash, basis) * length_scale);
    let once = once.filter(|dash| dash.is_finite());
    let dashes: Vec<f64> =
        once.clone().chain(once.filter(|_| svg.stroke_dasharray.len() % 2 == 1)).collect();
    let offset = exact(&svg.stroke_dashoffset, basis) * length_scale;
    let offset = if dashes.is_empty() { 0.0 } else { offset.rem_euclid(dashes.iter().sum()) };
    let stroke = Stroke::new(stroke_width(graphic)).with_caps(cap).with_join(join);
    stroke.with_miter_limit(svg.stroke_miterlimit.into()).with_dashes(offset, dashes)
}

impl Painter<'_> {
    pub(super) fn subject(&self, graphic: &Graphic, transform: Affine) -> Subject {
        let Graphic { node, bounds, viewport, .. } = *graphic;
        let style = graphic.style.clone();
        Subject {
            node,
            style,
            bounds,
            viewport,
            transform,
            context: self.svg_state.context.clone(),
        }
    }

    pub(super) fn brush(
        &mut self,
        paint: &SvgPaint,
        opacity: f32,
        subject: &Subject,
    ) -> Option<Brush> {
        let solid = |color| {
            Some(Brush::Solid(subject.style.resolve(color).to_paint().multiply_alpha(opacity)))
        };
        let (url, fallback) = match paint {
            SvgPaint::None => return None,
            SvgPaint::Color(color) => return solid(color),
            SvgPaint::Url { url, fallback } => (url, fallback),
            SvgPaint::ContextFill | SvgPaint::ContextStroke => {
                let context = subject.context.as_ref()?;
                let svg = &context.style.svg;
                let paint = if *paint == SvgPaint::ContextFill { &svg.fill } else { &svg.stroke };
                if let SvgPaint::Color(color) = paint {
                    return solid(color);
                }
                let brush = self.brush(paint, opacity, context)?;
                return Some(brush.transformed(subject.transform.inverse() * context.transform));
            }
        };
        let served = self.referring(url, subject.node, |painter, node, element| {
            let (document, templates) = (painter.page.document, painter.svg().templates(node));
            let with_element = |node| Some((node, &**document.element(node)?));
            let server = PaintServer(templates.into_iter().filter_map(with_element).collect());
            match &*element.name {
                "linearGradient" => painter.gradient(&server, true, opacity, subject),
                "radialGradient" => painter.gradient(&server, false, opacity, subject),
                "pattern" => painter.pattern(&server, opacity, subject),
                _ => None,
            }
        });
        served.or_else(|| solid(fallback.as_ref()?))
    }

    /// The transform that a paint server has from CSS, or else from the attribute of this name.
    /// None if it flattens the paint, which is then an error.
    fn server_transform(
        &mut self,
        server: &PaintServer<'_>,
        name: &str,
        viewport: Size,
    ) -> Option<Affine> {
        let own = server.0.iter().find_map(|&(node, element)| {
            let (style, attribute) = (
                self.svg().referred_style(node),
                element.attribute_named(name).filter(|it| !it.is_empty()),
            );
            (attribute.is_some() || style.has_transform())
                .then(|| own_transform(attribute, &style, viewport, None))
        });
        Some(own.unwrap_or_default()).filter(|own| own.determinant() != 0.0)
    }

    fn stops(&mut self, node: NodeId, opacity: f32) -> Vec<ColorStop> {
        let (document, mut furthest) = (self.page.document, 0.0f32);
        let stop = |child| {
            let element = document.element(child).filter(|element| &*element.name == "stop")?;
            let style = self.svg().referred_style(child);
            furthest = furthest
                .max(attributes::length(element, "offset", 1.0).unwrap_or(0.0).min(1.0) as f32);
            let color = style
                .resolve(&style.shape.stop_color)
                .to_paint()
                .multiply_alpha(style.shape.stop_opacity * opacity);
            Some(ColorStop { offset: furthest, color: DynamicColor::from_alpha_color(color) })
        };
        document.children(node).filter_map(stop).collect()
    }

    fn gradient(
        &mut self,
        server: &PaintServer<'_>,
        linear: bool,
        opacity: f32,
        subject: &Subject,
    ) -> Option<Brush> {
        let mut each = server.0.iter().map(|(node, _)| self.stops(*node, opacity));
        let Some(stops) = each.find(|stops| !stops.is_empty()) else {
            return Some(Brush::Solid(peniko::Color::TRANSPARENT));
        };
        let (units, width, height, across) = match server.attribute("gradientUnits") {
            Some("userSpaceOnUse") => {
                let viewport = subject.viewport;
                (
                    Affine::IDENTITY,
                    viewport.width.into(),
                    viewport.height.into(),
                    diagonal(viewport).into(),
                )
            }
            _ => (onto(subject.bounds.filter(|bounds| bounds.area() > 0.0)?), 1.0, 1.0, 1.0),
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
        let space = match self.svg().referred_style(server.0[0].0).svg.color_interpolation {
            ColorInterpolation::LinearRgb => ColorSpaceTag::LinearSrgb,
            _ => ColorSpaceTag::Srgb,
        };
        let gradient = shape
            .with_stops(&stops[..])
            .with_extend(extend)
            .with_interpolation_cs(space)
            .with_interpolation_alpha_space(InterpolationAlphaSpace::Unpremultiplied);
        let own = self.server_transform(server, "gradientTransform", subject.viewport)?;
        Some(Brush::Gradient((gradient, units * own).into()))
    }

    fn pattern(
        &mut self,
        server: &PaintServer<'_>,
        opacity: f32,
        subject: &Subject,
    ) -> Option<Brush> {
        let bounds = subject.bounds?;
        let rect_in = |width: f64, height: f64| {
            let origin = (server.length("x", width, 0.0), server.length("y", height, 0.0));
            Rect::from_origin_size(
                origin,
                (server.length("width", width, 0.0), server.length("height", height, 0.0)),
            )
        };
        let tile = match server.attribute("patternUnits") {
            Some("userSpaceOnUse") => {
                rect_in(subject.viewport.width.into(), subject.viewport.height.into())
            }
            _ => onto(bounds).transform_rect_bbox(rect_in(1.0, 1.0)),
        };
        let own = self.server_transform(server, "patternTransform", subject.viewport)?;
        let [a, b, c, d, ..] = (subject.transform * own).as_coeffs();
        let size = [tile.width() * a.hypot(b), tile.height() * c.hypot(d)];
        let [width, height] = Some(size.map(|side| side.round().clamp(1.0, MAX_PATTERN_PIXELS)))
            .filter(|_| tile.area() > 0.0)?;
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
        let document = self.page.document;
        let &(node, _) = server.0.iter().find(|(node, _)| {
            document.children(*node).any(|child| document.element(child).is_some())
        })?;
        let outer = std::mem::replace(
            &mut self.list,
            ListBuilder::new(PixelRect::from_size(width as u32, height as u32)),
        );
        self.list.push_layer(rvst_display_list::Effects { opacity, ..Default::default() });
        let content = self.svg().referred_content(node, subject.viewport);
        self.apart(false, |painter| painter.content(&content, to_pixels * content_units));
        let bitmap =
            self.assets.images.rasterize(std::mem::replace(&mut self.list, outer).finish());
        let place = own * Affine::translate(tile.origin().to_vec2()) * to_pixels.inverse();
        Some(bitmap_brush(bitmap, place, Extend::Repeat, Sampling::Smooth))
    }
}
