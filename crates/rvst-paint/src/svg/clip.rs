//! `clip-path` on graphics, and the `clipPath` element.
//!
//! <https://drafts.fxtf.org/css-masking/#ClipPathElement>

use peniko::kurbo::{Affine, BezPath, Shape as _};
use peniko::{Compose, Fill};
use rvst_core::NodeId;
use rvst_display_list::{Effects, Shape};
use rvst_style::values::ClipPath;

use super::build::own_transform;
use super::{Children, Graphic, GraphicKind, Svg, Target};
use crate::boxes::clip::{basic_shape, fill_rule};
use crate::painter::{Painter, is_visible};

/// More shapes than this are not searched for overlaps.
const MAX_JOINED: usize = 64;

/// The outlines of a clip's content.
struct Outlines {
    parts: Vec<(BezPath, Fill)>,
    /// Whether they say all that there is to say.
    are_complete: bool,
}

impl Outlines {
    fn of(content: &Graphic) -> Self {
        let mut outlines = Self { parts: Vec::new(), are_complete: true };
        outlines.add(content, Affine::IDENTITY);
        outlines
    }

    fn add(&mut self, graphic: &Graphic, outer: Affine) {
        let transform = outer * graphic.transform;
        match &graphic.kind {
            GraphicKind::Group(children) => {
                for child in &children.list {
                    self.are_complete &= child.style.effects.clip_path == ClipPath::None;
                    self.add(child, transform);
                }
            }
            _ if !is_visible(&graphic.style) => {}
            GraphicKind::Shape(outline) => self
                .parts
                .push((transform * &*outline.path, fill_rule(graphic.style.svg.clip_rule))),
            _ => {
                self.are_complete = false;
                self.parts
                    .extend(graphic.bounds.map(|it| (transform * it.to_path(0.1), Fill::NonZero)));
            }
        }
    }

    /// Their union, and whether that is exactly the clip.
    fn join(self) -> (Shape, bool) {
        let Self { parts, are_complete } = self;
        let rule = parts.first().map_or(Fill::NonZero, |(_, rule)| *rule);
        let boxes: Vec<_> = parts.iter().take(MAX_JOINED).map(|it| it.0.control_box()).collect();
        let is_apart =
            |at: usize| boxes[..at].iter().all(|it| it.intersect(boxes[at]).area() <= 0.0);
        if parts.len() <= MAX_JOINED
            && (0..parts.len()).all(|at| parts[at].1 == rule && is_apart(at))
        {
            let path: BezPath = parts.into_iter().flat_map(|(path, _)| path).collect();
            return (Shape::Path(path.into(), rule), are_complete);
        }
        // Shapes that wind the same way add up where they overlap.
        let clockwise = |(path, _): (BezPath, _)| {
            if path.area() < 0.0 { path.reverse_subpaths() } else { path }
        };
        (Shape::path(parts.into_iter().flat_map(clockwise).collect()), false)
    }
}

impl Svg<'_, '_> {
    /// The content of a `clipPath`, with the transform from it to the target's coordinates.
    fn clip_content(&mut self, node: NodeId, target: &Target) -> Option<Graphic> {
        let (document, element) = (self.document, self.named(node, "clipPath")?);
        let content = self.in_place(node, target.viewport, |svg, style, scope| {
            let is_part = |node: NodeId| {
                let name = document.element(node).map_or("", |element| &element.name);
                !matches!(
                    name,
                    "g" | "a" | "svg" | "symbol" | "switch" | "image" | "foreignObject" | "use"
                )
            };
            let part = |child: NodeId| {
                let href = svg.named(child, "use").and_then(super::attributes::href);
                let shown = href.map_or(Some(child), |url| svg.resolve(url, child));
                shown
                    .filter(|&it| is_part(it))
                    .and_then(|_| svg.build(child, scope.under(&style), None))
            };
            let children = Children::new(document.children(node).filter_map(part).collect());
            scope.group(node, style, children)
        });
        let own = own_transform(
            element.attribute_named("transform"),
            &content.style,
            target.viewport,
            None,
        );
        let transform = own * target.units(element.attribute_named("clipPathUnits"));
        Some(Graphic { transform, ..content })
    }

    /// The shape of a `clip-path` for the pointer, and the transform from it to the device.
    pub(crate) fn clip_shape(
        &mut self,
        clip: &ClipPath,
        target: &Target,
    ) -> Option<(Affine, Shape)> {
        Some(match clip {
            ClipPath::None => return None,
            ClipPath::Box(area) => (target.transform, Shape::Rect(target.area(*area))),
            ClipPath::Shape(shape, area) => {
                let area = target.area(*area);
                (
                    target.transform.pre_translate(area.origin().to_vec2()),
                    basic_shape(shape, area.size()),
                )
            }
            ClipPath::Url(url) => {
                let node = self.resolve(url, target.node)?;
                let content = self.follow(node, |svg| svg.clip_content(node, target))?;
                (target.transform, Outlines::of(&content).join().0)
            }
        })
    }
}

impl Painter<'_> {
    /// Clips what follows. A clip that is no single shape is drawn, and what follows is kept to it.
    pub(crate) fn open_svg_clip(&mut self, clip: &ClipPath, target: &Target) {
        let ClipPath::Url(url) = clip else {
            if let Some((transform, shape)) = self.svg().clip_shape(clip, target) {
                self.list.push_clip(transform, shape);
            }
            return;
        };
        self.referring(url, target.node, |painter, node, _| {
            let content = painter.svg().clip_content(node, target)?;
            let own = Target { node, ..*target };
            painter.open_svg_clip(&content.style.effects.clip_path, &own);
            match Outlines::of(&content).join() {
                (shape, true) => painter.list.push_clip(target.transform, shape),
                _ => {
                    painter.list.push_layer(Effects::default());
                    let transform = target.transform * content.transform;
                    painter.apart(true, |painter| painter.content(&content, transform));
                    painter.list.push_layer(Effects::blend(Compose::SrcIn));
                }
            }
            Some(())
        });
    }
}
