//! Puts graphics in the display list.

use std::rc::Rc;
use std::sync::Arc;

use peniko::kurbo::{Affine, BezPath, Rect};
use peniko::{Color, Compose};
use rvst_core::{NodeId, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{ClipPath, Image, MaskType, PaintPart, VectorEffect};

use super::attributes::{self, onto};
use super::paints::{path_stroke, stroke_of};
use super::{Graphic, GraphicKind, Svg};
use crate::boxes::clip::{basic_shape, fill_rule};
use crate::boxes::effects::compositing;
use crate::boxes::filters::{convert, luminance_to_alpha};
use crate::images::Sampling;
use crate::painter::is_visible;
use crate::place::magnification;
use rvst_display_list::{Brush, Effects, GlyphRun, ListBuilder, Shape};

pub(crate) struct SvgPainter<'a, 'b, 'c> {
    pub(super) svg: Svg<'a, 'b>,
    pub(super) list: &'c mut ListBuilder,
    /// The style of the path whose marker is being drawn.
    pub(super) context: Option<Rc<ComputedStyle>>,
}

impl<'a, 'b, 'c> SvgPainter<'a, 'b, 'c> {
    pub fn new(svg: Svg<'a, 'b>, list: &'c mut ListBuilder) -> Self {
        Self { svg, list, context: None }
    }

    /// Draws a graphic without its own effects, which for an outermost `svg` its box has.
    pub fn content(&mut self, graphic: &Graphic, outer: Affine) {
        let transform = outer * graphic.transform;
        match &graphic.kind {
            GraphicKind::Group(children) => {
                children.iter().for_each(|child| self.graphic(child, transform))
            }
            _ if !is_visible(&graphic.style) => {}
            GraphicKind::Path(path) => self.path(graphic, path, transform),
            GraphicKind::Text(runs) => self.glyphs(graphic, runs, transform),
            GraphicKind::Image(picture, aspect) => {
                self.image(graphic, picture.as_ref(), *aspect, transform)
            }
        }
    }

    pub fn graphic(&mut self, graphic: &Graphic, outer: Affine) {
        let (style, transform) = (&graphic.style, outer * graphic.transform);
        // The pieces of a text share its style, and its effects are applied once, to the whole.
        if matches!(graphic.kind, GraphicKind::Text(_)) {
            return self.content(graphic, outer);
        }
        let depth = self.list.depth();
        if let Some((own, rect)) = graphic.clip {
            self.list.push_clip(outer * own, Shape::Rect(rect));
        }
        if let Some(effects) = compositing(style, false) {
            self.list.push_layer(effects);
        }
        if let Some((own, shape)) = self.svg.clip_of(graphic) {
            self.list.push_clip(transform * own, shape);
        }
        let mask = style.mask.mask_image.iter().find_map(|image| match image {
            Image::Url(url) => self.svg.resolve_named(&url[url.find('#')?..], graphic.node, "mask"),
            _ => None,
        });
        if mask.is_some() {
            self.list.push_layer(Effects::default());
        }
        let masked = self.list.depth();
        let zoom = magnification(transform) as f32;
        let filters = convert(&style.effects.filter, style, zoom, |url| {
            self.svg.referenced_filter(url, graphic.node, zoom)
        });
        if !filters.is_empty() {
            self.list.push_layer(Effects::filtered(filters));
        }
        self.content(graphic, outer);
        self.list.pop_to(masked);
        if let Some((node, element)) = mask {
            let relative = element.attribute_named("maskContentUnits") == Some("objectBoundingBox");
            let units =
                if relative { onto(graphic.bounds.unwrap_or_default()) } else { Affine::IDENTITY };
            self.mask(node, graphic, transform, units);
        }
        self.list.pop_to(depth);
    }

    fn mask(&mut self, node: NodeId, graphic: &Graphic, transform: Affine, units: Affine) {
        self.list.push_layer(Effects::blend(Compose::DestIn));
        if self.svg.referred_style(node).mask.mask_type == MaskType::Luminance {
            let bounds = graphic.bounds.unwrap_or_default();
            let margin = bounds.size().max_side() / 10.0 + stroke_of(graphic, 1.0).width;
            let region = Shape::Rect(bounds.inflate(margin, margin));
            self.list.push_clip(transform, region.clone());
            self.list.push_layer(Effects::filtered(vec![luminance_to_alpha()]));
            self.list.fill(transform, region, Brush::Solid(Color::BLACK));
        }
        self.referred(node, graphic.viewport, transform * units);
    }

    /// Draws the content of a mask, a pattern or a marker, unless that leads back to itself.
    pub(super) fn referred(&mut self, node: NodeId, viewport: Size, transform: Affine) {
        if let Some(content) = self.svg.referred_content(node, viewport) {
            self.svg.following.push(node);
            self.content(&content, transform);
            self.svg.following.pop();
        }
    }

    fn path(&mut self, graphic: &Graphic, path: &Arc<BezPath>, transform: Affine) {
        let svg = &graphic.style.svg;
        for part in svg.paint_order {
            match part {
                PaintPart::Fill => {
                    if let Some(brush) = self.brush(&svg.fill, svg.fill_opacity, graphic, transform)
                    {
                        self.list.fill(
                            transform,
                            Shape::Path(path.clone(), fill_rule(svg.fill_rule)),
                            brush,
                        );
                    }
                }
                PaintPart::Stroke => self.stroke(graphic, path, transform),
                PaintPart::Markers => self.markers(graphic, path, transform),
            }
        }
    }

    fn stroke(&mut self, graphic: &Graphic, path: &Arc<BezPath>, transform: Affine) {
        let svg = &graphic.style.svg;
        let Some(brush) = self.brush(&svg.stroke, svg.stroke_opacity, graphic, transform) else {
            return;
        };
        let mut stroke = path_stroke(self.svg.document, graphic, path);
        if graphic.style.shape.vector_effect == VectorEffect::None {
            return self.list.stroke(
                transform,
                Shape::Path(path.clone(), peniko::Fill::NonZero),
                stroke,
                brush,
            );
        }
        let scale = self.svg.assets.images.device_scale;
        stroke.width *= scale;
        stroke.dash_pattern.iter_mut().for_each(|dash| *dash *= scale);
        self.list.stroke(
            Affine::IDENTITY,
            Shape::path(transform * &**path),
            stroke,
            brush.transformed(transform),
        );
    }

    fn glyphs(&mut self, graphic: &Graphic, runs: &[GlyphRun], transform: Affine) {
        let svg = &graphic.style.svg;
        for part in svg.paint_order {
            let (paint, opacity, stroke) = match part {
                PaintPart::Fill => (&svg.fill, svg.fill_opacity, None),
                PaintPart::Stroke => {
                    (&svg.stroke, svg.stroke_opacity, Some(Box::new(stroke_of(graphic, 1.0))))
                }
                PaintPart::Markers => continue,
            };
            let Some(brush) = self.brush(paint, opacity, graphic, transform) else { continue };
            for run in runs {
                self.list.glyphs(
                    transform,
                    GlyphRun { stroke: stroke.clone(), ..run.clone() },
                    brush.clone(),
                );
            }
        }
    }

    fn image(
        &mut self,
        graphic: &Graphic,
        picture: Option<&crate::images::Picture>,
        aspect: svgtypes::AspectRatio,
        transform: Affine,
    ) {
        let (Some(picture), Some(rect)) = (picture, graphic.bounds) else { return };
        let own = picture.natural().sized(None, None, rect.size()).to_rect();
        let shown: Rect = attributes::fit(own, rect, aspect).transform_rect_bbox(own);
        self.list.push_clip(transform, Shape::Rect(rect));
        picture.draw(
            self.list,
            self.svg.assets,
            transform,
            shown,
            1.0,
            Sampling::of(&graphic.style),
        );
        self.list.pop();
    }
}

impl Svg<'_, '_> {
    /// A graphic's `clip-path`, and the transform from that to the graphic's coordinates.
    pub(super) fn clip_of(&mut self, graphic: &Graphic) -> Option<(Affine, Shape)> {
        let bounds = graphic.bounds.unwrap_or_default();
        match &graphic.style.effects.clip_path {
            ClipPath::None => None,
            ClipPath::Box(_) => Some((Affine::IDENTITY, Shape::Rect(bounds))),
            ClipPath::Url(url) => Some((
                Affine::IDENTITY,
                self.clip_shape(url, graphic.node, bounds, graphic.viewport)?,
            )),
            ClipPath::Shape(shape, _) => Some((
                Affine::translate(bounds.origin().to_vec2()),
                basic_shape(shape, bounds.size()),
            )),
        }
    }
}
