//! Puts graphics in the display list.

use std::rc::Rc;

use peniko::Color;
use peniko::kurbo::{Affine, Rect};
use rvst_core::Size;
use rvst_display_list::{Brush, Shape};
use rvst_style::values::{BoxArea, PaintPart, VectorEffect};

use super::paints::{Subject, stroke_of};
use super::{Children, Graphic, GraphicKind, Outline, Target, attributes, crisp};
use crate::boxes::clip::{fill_rule, replaced_clip};
use crate::boxes::frame::Frame;
use crate::images::{Picture, Sampling};
use crate::painter::{Painter, is_visible};
use crate::stacking::PlacedBox;

/// A run of fewer graphics is painted again sooner than it is looked up.
const KEPT_WEIGHT: usize = 8;

/// What painting a graphic takes from those around it.
#[derive(Default)]
pub(crate) struct PaintState {
    /// The `use`, or the shape whose marker is being drawn.
    pub(super) context: Option<Rc<Subject>>,
    /// Whether shapes are drawn as the parts of a clip: opaque, and with no stroke.
    pub(super) is_clipping: bool,
    /// From the pixels of the outermost `svg` to the device's.
    pub(super) host: Option<Affine>,
    /// Counts what was drawn that may change with no change to its graphic, such as a picture.
    pub(crate) changing: u32,
}

impl Painter<'_> {
    /// Draws what is inside an outermost `svg`. Its box has its effects.
    pub(crate) fn inline_svg(&mut self, placed_box: &PlacedBox) {
        let (own, place) = (self.box_at(placed_box.id), &placed_box.place);
        let content = Frame::of_box(own, place).area(BoxArea::ContentBox);
        let depth = self.list.depth();
        let is_root = self.page.document.root_element() == Some(own.node);
        if let Some(clip) = if is_root { Some(content) } else { replaced_clip(own, place) } {
            self.list.push_clip(place.transform, clip.shape());
        }
        self.drawing(
            own.node,
            own.content_box().size(),
            place.transform * place.css_at(content.rect),
        );
        self.list.pop_to(depth);
    }

    /// The transform of the root of an SVG file.
    pub(crate) fn root_transform(&mut self, root: rvst_core::NodeId, size: Size) -> Affine {
        let attribute =
            self.page.document.element(root).and_then(|it| it.attribute_named("transform"));
        super::build::own_transform(attribute, &self.svg().referred_style(root), size, None)
    }

    pub(crate) fn drawing(&mut self, root: rvst_core::NodeId, size: Size, transform: Affine) {
        if let Some(root) = self.svg().root(root, size) {
            let outer = self.svg_state.host.replace(transform);
            self.content(&root, transform * root.transform);
            self.svg_state.host = outer;
        }
    }

    /// The space in which a stroke that does not scale has its width.
    pub(super) fn unscaled(&self) -> Affine {
        self.svg_state.host.unwrap_or(Affine::scale(self.assets.images.device_scale))
    }

    /// Draws a graphic without its own effects. `transform` leads from its coordinates.
    pub(super) fn content(&mut self, graphic: &Graphic, transform: Affine) {
        match &graphic.kind {
            GraphicKind::Group(children) if children.is_instance => {
                self.instance(graphic, children, transform)
            }
            GraphicKind::Group(children) => self.children(children, transform),
            GraphicKind::Foreign => self.foreign_object(graphic, transform),
            _ if !is_visible(&graphic.style) || graphic.is_disabled() => {}
            GraphicKind::Shape(outline) => self.shape(graphic, outline, transform),
            GraphicKind::Text(piece) => self.svg_text(graphic, piece, transform),
            GraphicKind::Image(picture, aspect) => {
                if let (Some(picture), Some(rect)) = (picture, graphic.bounds) {
                    self.fitted_picture(
                        picture,
                        rect,
                        *aspect,
                        transform,
                        Sampling::of(&graphic.style),
                    );
                }
            }
        }
    }

    pub(super) fn graphic(&mut self, graphic: &Graphic, outer: Affine) {
        let transform = outer * graphic.transform;
        let drawings = &mut self.assets.images.drawings;
        drawings.painted += 1;
        let is_affordable = drawings.following.is_empty() || drawings.spend().is_some();
        let is_drawn = !graphic.is_disabled() || matches!(graphic.kind, GraphicKind::Foreign);
        if !(is_drawn && is_affordable && transform.is_finite() && transform.determinant() != 0.0) {
            return;
        }
        // The pieces of a text share its style, and its effects are applied once, to the whole.
        if matches!(graphic.kind, GraphicKind::Text(_)) {
            return self.content(graphic, transform);
        }
        let depth = self.list.depth();
        self.open_svg_effects(graphic, transform);
        if let Some((own, rect)) = graphic.clip.as_deref() {
            self.list.push_clip(outer * *own, Shape::Rect(*rect));
        }
        self.content(graphic, transform);
        self.list.pop_to(depth);
        if graphic.style.outline_width() > 0.0
            && !self.svg_state.is_clipping
            && graphic.bounds.is_some()
        {
            self.draw_outline(&graphic.style, &Target::of_graphic(graphic, transform).frame());
        }
    }

    fn children(&mut self, children: &Children, transform: Affine) {
        let key = (transform, self.list.visible());
        for (run, graphics) in children.runs() {
            if let Some((_, item)) = run.painted.borrow().as_deref().filter(|known| known.0 == key)
            {
                self.list.reuse(item);
                continue;
            }
            let (mark, changing) = (self.list.mark(), self.svg_state.changing);
            graphics.iter().for_each(|child| self.graphic(child, transform));
            let is_kept = run.weight >= KEPT_WEIGHT && changing == self.svg_state.changing;
            run.painted.replace(is_kept.then(|| (key, self.list.share(mark)).into()));
        }
    }

    fn instance(&mut self, host: &Graphic, children: &Children, transform: Affine) {
        let context = Some(Rc::new(self.subject(host, transform)));
        let Some(file) = children.source.as_ref().and_then(Picture::vector) else {
            let outer = std::mem::replace(&mut self.svg_state.context, context);
            self.children(children, transform);
            self.svg_state.context = outer;
            return;
        };
        let PaintState { is_clipping, host, .. } = self.svg_state;
        file.paint(&mut self.list, &mut self.assets, |painter, _| {
            painter.svg_state = PaintState { context, is_clipping, host, changing: 0 };
            painter.children(children, transform);
            Some(())
        });
    }

    fn shape(&mut self, graphic: &Graphic, outline: &Outline, transform: Affine) {
        let svg = &graphic.style.svg;
        let shape = |rule| Shape::Path(outline.path.clone(), fill_rule(rule));
        if self.svg_state.is_clipping {
            return self.list.fill(transform, shape(svg.clip_rule), Brush::Solid(Color::BLACK));
        }
        let subject = self.subject(graphic, transform);
        for part in svg.paint_order {
            match part {
                PaintPart::Fill => {
                    if let Some(brush) = self.brush(&svg.fill, svg.fill_opacity, &subject) {
                        let is_crisp = crisp::is_asked_for(svg.shape_rendering);
                        match is_crisp.then(|| crisp::fill(&outline.path, transform)).flatten() {
                            Some(path) => {
                                let shape = Shape::Path(path.into(), fill_rule(svg.fill_rule));
                                self.list.fill(
                                    Affine::IDENTITY,
                                    shape,
                                    brush.transformed(transform),
                                );
                            }
                            None => self.list.fill(transform, shape(svg.fill_rule), brush),
                        }
                    }
                }
                PaintPart::Stroke => {
                    if let Some(brush) = self.brush(&svg.stroke, svg.stroke_opacity, &subject) {
                        self.svg_stroke(graphic, outline, transform, brush);
                    }
                }
                PaintPart::Markers => {
                    outline.marked.iter().for_each(|path| self.markers(graphic, path, transform))
                }
            }
        }
    }

    fn svg_stroke(
        &mut self,
        graphic: &Graphic,
        outline: &Outline,
        transform: Affine,
        brush: Brush,
    ) {
        let stroke = stroke_of(graphic, outline.length_scale.into());
        let (path, transform, brush) = if graphic.style.shape.vector_effect == VectorEffect::None {
            (outline.path.clone(), transform, brush)
        } else {
            let screen = self.unscaled();
            let to_screen = screen.inverse() * transform;
            ((to_screen * &*outline.path).into(), screen, brush.transformed(to_screen))
        };
        if crisp::is_asked_for(graphic.style.svg.shape_rendering)
            && let Some(area) = crisp::stroke(&path, &stroke, transform)
        {
            return self.list.fill(
                Affine::IDENTITY,
                Shape::path(area),
                brush.transformed(transform),
            );
        }
        self.list.stroke(transform, Shape::Path(path, peniko::Fill::NonZero), stroke, brush);
    }

    pub(super) fn fitted_picture(
        &mut self,
        picture: &Picture,
        rect: Rect,
        aspect: svgtypes::AspectRatio,
        transform: Affine,
        sampling: Sampling,
    ) {
        self.svg_state.changing += 1;
        // A drawing with no size of its own takes that of the element, and fits itself into it.
        let natural = picture.natural();
        let fills =
            natural.width.or(natural.height).is_none() && aspect.align != svgtypes::Align::None;
        let own =
            if fills { rect.size() } else { natural.sized(None, None, rect.size()) }.to_rect();
        let depth = self.list.depth();
        if aspect.slice {
            self.list.push_clip(transform, Shape::Rect(rect));
        }
        picture.draw(
            &mut self.list,
            &mut self.assets,
            transform * attributes::fit(own, rect, aspect),
            own,
            1.0,
            sampling,
        );
        self.list.pop_to(depth);
    }
}
