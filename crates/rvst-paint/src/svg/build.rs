//! Turns SVG elements into graphics.

use std::rc::Rc;

use peniko::kurbo::{Affine, Rect};
use rvst_core::{NodeId, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{BoxArea, Display, Overflow};
use rvst_tree::{Element, Namespace};

use super::{Graphic, GraphicKind, Svg, attributes, shapes};
use crate::images::Picture;

const MAX_DEPTH: u16 = 256;

/// What an element takes from those around it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub viewport: Size,
    /// Inside a `use`: that element, and the style to inherit in place of the real parent's.
    pub instance: Option<(NodeId, &'a Rc<ComputedStyle>)>,
    pub depth: u16,
}

impl<'a> Scope<'a> {
    pub fn new(viewport: Size) -> Self {
        Self { viewport, instance: None, depth: 0 }
    }

    pub fn under<'b>(self, parent: &'b Rc<ComputedStyle>) -> Scope<'b> {
        Scope {
            viewport: self.viewport,
            instance: self.instance.map(|(host, _)| (host, parent)),
            depth: self.depth + 1,
        }
    }

    pub fn graphic(self, node: NodeId, style: Rc<ComputedStyle>, kind: GraphicKind) -> Graphic {
        let bounds = match &kind {
            GraphicKind::Group(children) => {
                let each = children
                    .iter()
                    .filter_map(|child| Some(child.transform.transform_rect_bbox(child.bounds?)));
                each.reduce(|all, each| all.union(each))
            }
            _ => None,
        };
        let node = self.instance.map_or(node, |(host, _)| host);
        Graphic {
            node,
            transform: Affine::IDENTITY,
            bounds,
            kind,
            style,
            viewport: self.viewport,
            clip: None,
        }
    }
}

impl Svg<'_, '_> {
    /// The content of one of the page's outermost `svg` elements, which is of this size.
    pub fn root(&mut self, node: NodeId, size: Size) -> Option<Rc<Graphic>> {
        let known = self.assets.images.drawings.get(&node).filter(|known| known.0 == size);
        if let Some((_, root)) = known {
            return Some(root.clone());
        }
        let root = Rc::new(self.build_root(node, size)?);
        self.assets.images.drawings_built += 1;
        self.assets.images.drawings.insert(node, (size, root.clone()));
        Some(root)
    }

    /// The same, made anew, and so also for a document that is not the page's.
    pub(crate) fn build_root(&mut self, node: NodeId, size: Size) -> Option<Graphic> {
        let (element, style) = (self.document.element(node)?, self.styles.style(node)?);
        let (transform, viewport) = attributes::viewport(
            element,
            Rect::new(0.0, 0.0, size.width.into(), size.height.into()),
        );
        Some(Graphic { transform, ..self.group(node, style.clone(), Scope::new(viewport)) })
    }

    pub(super) fn style_in(&self, node: NodeId, scope: Scope<'_>) -> Option<Rc<ComputedStyle>> {
        match scope.instance {
            Some((_, parent)) => self.styles.compute_under(self.document, node, parent),
            None => self.styles.style(node).cloned(),
        }
    }

    /// The style of an element that is only referred to, which may lie in a hidden `svg`.
    pub(super) fn referred_style(&self, node: NodeId) -> Rc<ComputedStyle> {
        let own = self.styles.style(node).cloned();
        own.or_else(|| self.styles.compute_under(self.document, node, &ComputedStyle::initial()))
            .unwrap_or_else(ComputedStyle::initial)
    }

    pub(super) fn group(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Graphic {
        let document = self.document;
        let children = document
            .children(node)
            .filter_map(|child| self.build(child, scope.under(&style)))
            .collect();
        scope.graphic(node, style, GraphicKind::Group(children))
    }

    /// The graphic of any element that is drawn where it stands.
    pub(super) fn build(&mut self, node: NodeId, scope: Scope<'_>) -> Option<Graphic> {
        let element =
            self.document.element(node).filter(|element| element.namespace == Namespace::Svg)?;
        self.budget = self.budget.checked_sub(1).filter(|_| scope.depth < MAX_DEPTH)?;
        let style =
            self.style_in(node, scope).filter(|style| style.boxes.display != Display::None)?;
        let mut graphic = match &*element.name {
            "g" | "a" => self.group(node, style, scope),
            "switch" => {
                let document = self.document;
                let first = document
                    .children(node)
                    .find_map(|child| self.build(child, scope.under(&style)));
                scope.graphic(node, style, GraphicKind::Group(first.into_iter().collect()))
            }
            "svg" => {
                let rect = shapes::rect_of(element, &style, scope.viewport, scope.viewport);
                self.nested(node, style, rect, scope)?
            }
            "use" => self.instance(node, element, style, scope)?,
            "text" => self.text(node, style, scope),
            "image" => self.image(node, element, style, scope)?,
            _ => {
                let (path, bounds) = shapes::outline(
                    element,
                    &style,
                    scope.viewport,
                    &mut self.assets.images.paths,
                )?;
                Graphic {
                    bounds: Some(bounds),
                    ..scope.graphic(node, style, GraphicKind::Path(path))
                }
            }
        };
        let own = own_transform(element, &graphic);
        graphic.transform = own * graphic.transform;
        graphic.clip = graphic.clip.map(|(_, rect)| (own, rect));
        Some(graphic)
    }

    fn nested(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        rect: Rect,
        scope: Scope<'_>,
    ) -> Option<Graphic> {
        let (transform, viewport) = attributes::viewport(self.document.element(node)?, rect);
        let clips = !matches!(style.boxes.overflow_x, Overflow::Visible | Overflow::Auto);
        let clip = clips.then_some((Affine::IDENTITY, rect));
        Some(Graphic { transform, clip, ..self.group(node, style, Scope { viewport, ..scope }) })
    }

    fn instance(
        &mut self,
        node: NodeId,
        element: &Element,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Option<Graphic> {
        let target = self.resolve(attributes::href(element)?, node)?;
        let host = scope.instance.map_or(node, |(host, _)| host);
        let inner = Scope { instance: Some((host, &style)), depth: scope.depth + 1, ..scope };
        let source = self.document.element(target)?;
        let origin = shapes::rect_of(element, &style, scope.viewport, scope.viewport).origin();
        let content = self.follow(target, |svg| match &*source.name {
            "symbol" | "svg" => {
                let own_style = svg.style_in(target, inner)?;
                let own = shapes::rect_of(source, &own_style, scope.viewport, scope.viewport);
                let size = shapes::rect_of(
                    element,
                    &style,
                    scope.viewport,
                    Size::new(own.width() as f32, own.height() as f32),
                )
                .size();
                svg.nested(target, own_style, own.with_size(size), inner)
            }
            _ => svg.build(target, inner),
        })?;
        let group = scope.graphic(node, style, GraphicKind::Group(vec![content]));
        Some(Graphic { transform: Affine::translate(origin.to_vec2()), ..group })
    }

    fn image(
        &mut self,
        node: NodeId,
        element: &Element,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Option<Graphic> {
        let url = attributes::href(element)?.trim();
        let picture = match self.is_file {
            true => {
                url.starts_with("data:").then(|| self.assets.images.by_url(&url.into())).flatten()
            }
            false => self.assets.images.of_node(node),
        };
        let natural = picture.as_ref().map(Picture::natural).unwrap_or_default();
        let fallback =
            Size::new(natural.width.unwrap_or(0.0) as f32, natural.height.unwrap_or(0.0) as f32);
        let bounds = Some(shapes::rect_of(element, &style, scope.viewport, fallback));
        let aspect = attributes::aspect(element.attribute_named("preserveAspectRatio"));
        Some(Graphic { bounds, ..scope.graphic(node, style, GraphicKind::Image(picture, aspect)) })
    }
}

/// CSS's transforms win over the attribute. Either turns about `transform-origin`.
fn own_transform(element: &Element, graphic: &Graphic) -> Affine {
    let style = &graphic.style;
    let attribute =
        element.attribute_named("transform").filter(|_| style.transform.transform.is_empty());
    if attribute.is_none() && !style.has_transform() {
        return Affine::IDENTITY;
    }
    let reference = match style.transform.transform_box {
        BoxArea::ViewBox => {
            Rect::new(0.0, 0.0, graphic.viewport.width.into(), graphic.viewport.height.into())
        }
        _ => graphic.bounds.unwrap_or_default(),
    };
    let (width, height) = (reference.width() as f32, reference.height() as f32);
    let origin = &style.transform.transform_origin;
    let pivot = Affine::translate((
        f64::from(origin.x.resolve(width)),
        f64::from(origin.y.resolve(height)),
    ));
    let corner = Affine::translate(reference.origin().to_vec2());
    corner
        * style.transform_2d(width, height)
        * pivot
        * attributes::transform(attribute)
        * (corner * pivot).inverse()
}
