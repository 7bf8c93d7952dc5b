//! Follows `url(#id)` and `href` to clip paths, filters and templates.

use peniko::Fill;
use peniko::kurbo::{Affine, BezPath, Rect, Shape as _};
use rvst_core::{NodeId, Size};
use rvst_tree::{Atom, Element};

use super::attributes::{self, numbers, onto};
use super::build::Scope;
use super::{Graphic, GraphicKind, Svg};
use crate::boxes::clip::fill_rule;
use crate::boxes::filters::{hue_rotate, luminance_to_alpha, saturate};
use rvst_display_list::{Filter, Shape};

/// How many templates a gradient or a pattern may take attributes from.
const MAX_TEMPLATES: usize = 8;

impl<'a> Svg<'a, '_> {
    /// The element that an address within the document names. The search begins near `from`.
    pub(super) fn resolve(&self, url: &str, from: NodeId) -> Option<NodeId> {
        let document = self.document;
        let id = Atom::from(url.trim().strip_prefix('#')?);
        let ancestors = std::iter::successors(Some(from), |&node| document.parent(node));
        let own_svg = ancestors.filter(|&node| super::is_root(document, node)).last();
        let mut roots = own_svg.into_iter().chain([document.tree_root(from)]);
        roots.find_map(|root| document.element_by_id(root, &id))
    }

    pub(super) fn resolve_named(
        &self,
        url: &str,
        from: NodeId,
        name: &str,
    ) -> Option<(NodeId, &'a Element)> {
        let node = self.resolve(url, from)?;
        self.document
            .element(node)
            .filter(|element| &*element.name == name)
            .map(|element| (node, &**element))
    }

    /// Does the work unless it is already being done for this element.
    pub(super) fn follow<T>(
        &mut self,
        node: NodeId,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.following.contains(&node) {
            return None;
        }
        self.following.push(node);
        let result = work(self);
        self.following.pop();
        result
    }

    /// An element, then those that it takes missing attributes and content from.
    pub(super) fn templates(&self, node: NodeId) -> Vec<(NodeId, &'a Element)> {
        let with_element = |node| self.document.element(node).map(|element| (node, &**element));
        let next = |&(node, element): &(NodeId, &Element)| {
            with_element(self.resolve(attributes::href(element)?, node)?)
        };
        std::iter::successors(with_element(node), next).take(MAX_TEMPLATES).collect()
    }

    /// The content of an element that is drawn only by reference.
    pub(super) fn referred_content(&mut self, node: NodeId, viewport: Size) -> Option<Graphic> {
        let style = self.referred_style(node);
        let instance = self.styles.style(node).is_none().then_some((node, &style));
        self.follow(node, |svg| {
            Some(svg.group(node, style.clone(), Scope { instance, ..Scope::new(viewport) }))
        })
    }

    /// The shape of a `clipPath`, for something with these bounds.
    pub(crate) fn clip_shape(
        &mut self,
        url: &str,
        from: NodeId,
        bounds: Rect,
        viewport: Size,
    ) -> Option<Shape> {
        let (node, element) = self.resolve_named(url, from, "clipPath")?;
        let content = self.referred_content(node, viewport)?;
        let relative = element.attribute_named("clipPathUnits") == Some("objectBoundingBox");
        let transform = attributes::transform(element.attribute_named("transform"))
            * if relative { onto(bounds) } else { Affine::IDENTITY };
        let mut parts = Vec::new();
        outlines(&content, transform, &mut parts);
        if parts.len() == 1 {
            return parts.pop().map(|(path, rule)| Shape::Path(path.into(), rule));
        }
        // Shapes that wind the same way add up where they overlap.
        let clockwise = |(path, _): (BezPath, _)| {
            if path.area() < 0.0 { path.reverse_subpaths() } else { path }
        };
        Some(Shape::path(parts.into_iter().flat_map(clockwise).collect()))
    }

    /// The steps of a `filter` element that the display list can do, applied one after another.
    pub(crate) fn referenced_filter(&self, url: &str, from: NodeId, zoom: f32) -> Vec<Filter> {
        let Some((node, _)) = self.resolve_named(url, from, "filter") else { return Vec::new() };
        let step = |child| {
            let element = self.document.element(child)?;
            let values = |name| numbers(element.attribute_named(name));
            let first =
                |name, fallback: f32| values(name).first().map_or(fallback, |&value| value as f32);
            Some(match (&*element.name, element.attribute_named("type")) {
                ("feGaussianBlur", _) => Filter::Blur(first("stdDeviation", 0.0) * zoom),
                ("feDropShadow", _) => {
                    let style = self.referred_style(child);
                    let color = style
                        .resolve(&style.shape.flood_color)
                        .to_paint()
                        .multiply_alpha(style.shape.flood_opacity);
                    let [x, y, sigma] =
                        ["dx", "dy", "stdDeviation"].map(|name| first(name, 2.0) * zoom);
                    Filter::DropShadow { x, y, sigma, color }
                }
                ("feColorMatrix", Some("saturate")) => saturate(first("values", 1.0)),
                ("feColorMatrix", Some("hueRotate")) => hue_rotate(first("values", 0.0)),
                ("feColorMatrix", Some("luminanceToAlpha")) => luminance_to_alpha(),
                ("feColorMatrix", _) => {
                    let values = Some(values("values")).filter(|values| values.len() == 20)?;
                    Filter::Matrix(Box::new(std::array::from_fn(|row| {
                        std::array::from_fn(|at| values[row * 5 + at] as f32)
                    })))
                }
                _ => return None,
            })
        };
        // A graph that needs any other step is left out whole, since half of one would be wrong.
        let children =
            self.document.children(node).filter(|&child| self.document.element(child).is_some());
        children.map(step).collect::<Option<_>>().unwrap_or_default()
    }
}

fn outlines(graphic: &Graphic, outer: Affine, parts: &mut Vec<(BezPath, Fill)>) {
    let transform = outer * graphic.transform;
    match &graphic.kind {
        GraphicKind::Group(children) => {
            children.iter().for_each(|child| outlines(child, transform, parts))
        }
        GraphicKind::Path(path) => {
            parts.push((transform * &**path, fill_rule(graphic.style.svg.clip_rule)))
        }
        GraphicKind::Text(_) | GraphicKind::Image(..) => {}
    }
}
