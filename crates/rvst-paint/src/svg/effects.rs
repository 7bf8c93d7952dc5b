//! What applies to a graphic as a whole, and the `mask` element.

use peniko::Color;
use peniko::kurbo::{Affine, Rect};
use rvst_core::{NodeId, Size};
use rvst_display_list::{Brush, Effects, Shape};
use rvst_style::values::{
    BlendMode, BoxArea, ClipPath, ColorInterpolation, Image, Isolation, MaskMode, MaskType,
};
use rvst_tree::Element;

use super::attributes::{self, onto};
use super::{Graphic, GraphicKind, PaintState};
use crate::boxes::effects::compositing;
use crate::boxes::filters::luminance_to_alpha;
use crate::boxes::frame::{Frame, Rounded};
use crate::painter::Painter;
use crate::place::{Placement, magnification};

/// What a clip, a mask or a filter is applied to: a graphic, or a box with its corner at the origin.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub node: NodeId,
    /// What `objectBoundingBox` units are of.
    pub bounds: Rect,
    /// What percentages are of.
    pub viewport: Size,
    /// From its coordinates to the device's.
    pub transform: Affine,
    pub(super) graphic: Option<&'a Graphic>,
}

impl<'a> Target<'a> {
    pub fn of_box(node: NodeId, frame: &Frame) -> Self {
        let (rect, place) = (frame.border_box.rect, &frame.place);
        let bounds = (rect.size() / place.scale).to_rect();
        let viewport = Size::new(bounds.width() as f32, bounds.height() as f32);
        Self {
            node,
            bounds,
            viewport,
            transform: place.transform * place.css_at(rect),
            graphic: None,
        }
    }

    pub fn with_bounds(self, bounds: Rect) -> Self {
        Self { bounds, ..self }
    }

    pub(super) fn of_graphic(graphic: &'a Graphic, transform: Affine) -> Self {
        let Graphic { node, bounds, viewport, .. } = *graphic;
        Self {
            node,
            bounds: bounds.unwrap_or_default(),
            viewport,
            transform,
            graphic: Some(graphic),
        }
    }

    /// <https://drafts.fxtf.org/css-masking/#typedef-geometry-box>
    pub(super) fn area(&self, area: BoxArea) -> Rect {
        match area {
            BoxArea::ViewBox => {
                Rect::new(0.0, 0.0, self.viewport.width.into(), self.viewport.height.into())
            }
            BoxArea::FillBox | BoxArea::ContentBox | BoxArea::PaddingBox => self.bounds,
            _ => self.graphic.and_then(Graphic::stroke_bounds).unwrap_or(self.bounds),
        }
    }

    /// A graphic as if it were a box, whose border is the outer half of the stroke.
    pub(super) fn frame(&self) -> Frame {
        let zoom = magnification(self.transform);
        let place = Placement::under(self.transform, zoom);
        let rect = |area| self.area(area).scale_from_origin(zoom);
        Frame::between(&place, rect(BoxArea::StrokeBox), rect(BoxArea::FillBox))
    }

    /// One of the areas of its frame. Only a graphic has a view box.
    pub fn area_of(&self, frame: &Frame, area: BoxArea) -> Rounded {
        match area == BoxArea::ViewBox && self.graphic.is_some() {
            true => Rounded {
                rect: self.area(area).scale_from_origin(frame.place.scale),
                ..frame.border_box
            },
            false => frame.area(area),
        }
    }

    /// The transform that an attribute such as `clipPathUnits` asks for.
    pub(super) fn units(&self, attribute: Option<&str>) -> Affine {
        if attribute == Some("objectBoundingBox") { onto(self.bounds) } else { Affine::IDENTITY }
    }

    /// The region of a mask or a filter, whose units are in the attribute of this name.
    pub(super) fn region(&self, element: &Element, units: &str) -> Rect {
        let is_absolute = element.attribute_named(units) == Some("userSpaceOnUse");
        let Size { width, height } = if is_absolute { self.viewport } else { Size::new(1.0, 1.0) };
        let length = |name, basis: f32, share: f64| {
            attributes::length(element, name, basis).unwrap_or(share * f64::from(basis))
        };
        let rect = Rect::from_origin_size(
            (length("x", width, -0.1), length("y", height, -0.1)),
            (length("width", width, 1.2).max(0.0), length("height", height, 1.2).max(0.0)),
        );
        if is_absolute { rect } else { onto(self.bounds).transform_rect_bbox(rect) }
    }
}

impl Painter<'_> {
    /// Opens the layers and clips of a graphic's style.
    pub(super) fn open_svg_effects(&mut self, graphic: &Graphic, transform: Affine) {
        let (style, is_drawn) = (&graphic.style, !self.svg_state.is_clipping);
        let target = Target::of_graphic(graphic, transform);
        let effects = &style.effects;
        let isolates = effects.isolation == Isolation::Isolate
            || (effects.clip_path != ClipPath::None && graphic.has_blending());
        if let Some(effects) = compositing(style, isolates).filter(|_| is_drawn) {
            self.list.push_layer(effects);
        }
        self.open_svg_clip(&effects.clip_path, &target);
        if is_drawn && style.has_mask() && !self.has_only_a_missing_mask(graphic) {
            self.open_mask(style, &target.frame(), &target);
        }
        if matches!(graphic.kind, GraphicKind::Foreign) && !effects.backdrop_filter.is_empty() {
            self.svg_state.changing += 1;
            let filters = self.filters(&effects.backdrop_filter, style, &target);
            self.list.backdrop(transform, Shape::Rect(target.bounds), filters);
        }
        if is_drawn && !effects.filter.is_empty() {
            let filters = self.filters(&effects.filter, style, &target);
            self.list.push_layer(Effects::filtered(filters));
        }
    }

    /// Unlike a box, such a graphic is drawn unmasked.
    fn has_only_a_missing_mask(&mut self, graphic: &Graphic) -> bool {
        let [Image::Url(url)] = &graphic.style.mask.mask_image[..] else { return false };
        let is_mask = |_: &mut Painter<'_>, _, it: &Element| (&*it.name == "mask").then_some(());
        url.starts_with('#') && self.referring(url, graphic.node, is_mask).is_none()
    }

    /// Draws the `mask` element at an address, if there is one, so that its alpha is the mask.
    ///
    /// <https://drafts.fxtf.org/css-masking/#MaskElement>
    pub(crate) fn mask_element(
        &mut self,
        url: &str,
        mode: MaskMode,
        target: &Target,
    ) -> Option<()> {
        self.referring(url, target.node, |painter, node, element| {
            (&*element.name == "mask").then_some(())?;
            let content = painter.svg().referred_content(node, target.viewport);
            let region = Shape::Rect(target.region(element, "maskUnits"));
            let depth = painter.list.depth();
            painter.list.push_clip(target.transform, region.clone());
            let is_luminance = content.style.mask.mask_type == MaskType::Luminance;
            if mode == MaskMode::Luminance || (mode == MaskMode::MatchSource && is_luminance) {
                let linear = content.style.svg.color_interpolation == ColorInterpolation::LinearRgb;
                painter.list.push_layer(Effects::filtered(vec![luminance_to_alpha(linear)]));
                painter.list.fill(target.transform, region, Brush::Solid(Color::BLACK));
            } else {
                painter.list.push_layer(Effects::default());
            }
            let units = target.units(element.attribute_named("maskContentUnits"));
            painter.apart(false, |painter| painter.content(&content, target.transform * units));
            painter.list.pop_to(depth);
            Some(())
        })
    }

    /// Paints what takes nothing from the graphics that are being painted.
    pub(super) fn apart(&mut self, is_clipping: bool, paint: impl FnOnce(&mut Self)) {
        let inner = PaintState { context: None, is_clipping, ..self.svg_state };
        let outer = std::mem::replace(&mut self.svg_state, inner);
        paint(self);
        self.svg_state = PaintState { changing: self.svg_state.changing, ..outer };
    }
}

impl Graphic {
    fn has_blending(&self) -> bool {
        matches!(&self.kind, GraphicKind::Group(children) if children.blends())
    }

    /// Whether it, or something in it, blends with what is under it.
    pub(super) fn blends(&self) -> bool {
        self.style.effects.mix_blend_mode != BlendMode::Normal || self.has_blending()
    }
}
