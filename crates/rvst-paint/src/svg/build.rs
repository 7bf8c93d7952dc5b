//! Turns SVG elements into graphics.

use std::rc::Rc;

use peniko::kurbo::{self, Affine, Rect};
use rvst_core::{NodeId, Size};
use rvst_style::ComputedStyle;
use rvst_style::values::{BoxArea, Display, Overflow};
use rvst_tree::{Element, Namespace, atom};

use super::drawings::{Drawing, Stale};
use super::{Children, Graphic, GraphicKind, Svg, attributes, conditions, shapes};
use crate::images::Picture;

pub(super) const MAX_DEPTH: u16 = 256;
/// How deep SVG files may lie in each other as `data:` pictures.
const MAX_NESTED_FILES: u8 = 8;

/// What an element takes from those around it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub viewport: Size,
    /// Inside a `use`: that element, and the style to inherit in place of the real parent's.
    pub instance: Option<(NodeId, &'a Rc<ComputedStyle>)>,
    /// Inside a `use`: the element that it names.
    pub copy_root: Option<NodeId>,
    pub depth: u16,
}

impl Scope<'_> {
    pub fn new(viewport: Size) -> Self {
        Self { viewport, instance: None, copy_root: None, depth: 0 }
    }

    pub fn under(self, parent: &Rc<ComputedStyle>) -> Scope<'_> {
        Scope {
            viewport: self.viewport,
            instance: self.instance.map(|(host, _)| (host, parent)),
            copy_root: self.copy_root,
            depth: self.depth + 1,
        }
    }

    pub fn graphic(
        self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        kind: GraphicKind,
        bounds: Option<Rect>,
    ) -> Graphic {
        let (node, viewport) = (self.instance.map_or(node, |(host, _)| host), self.viewport);
        Graphic { node, transform: Affine::IDENTITY, bounds, kind, style, viewport, clip: None }
    }

    pub fn group(self, node: NodeId, style: Rc<ComputedStyle>, children: Children) -> Graphic {
        let bounds = children.bounds();
        self.graphic(node, style, GraphicKind::Group(children.into()), bounds)
    }
}

impl Svg<'_, '_> {
    /// The content of an outermost `svg` element, which is of this size.
    pub fn root(&mut self, node: NodeId, size: Size) -> Option<Rc<Graphic>> {
        self.drawings().begin();
        let known = self.drawings().roots.get(&node);
        if let Some(known) = known.filter(|known| known.size == size && known.marks.is_empty()) {
            return Some(known.root.clone());
        }
        let mut old = self.drawings().roots.remove(&node).and_then(|known| {
            self.marks = known.marks;
            Rc::into_inner(known.root)
        });
        let (element, style) = (self.document.element(node)?, self.styles.style(node)?);
        let rect = Rect::new(0.0, 0.0, size.width.into(), size.height.into());
        let (transform, viewport) = attributes::viewport(element, rect);
        let group = self.group(node, style.clone(), Scope::new(viewport), old.as_mut());
        let root = Rc::new(Graphic { transform, ..group });
        self.marks.clear();
        let drawing = Drawing { size, root: root.clone(), marks: Default::default() };
        self.drawings().roots.insert(node, drawing);
        Some(root)
    }

    pub(super) fn style_in(&self, node: NodeId, scope: Scope<'_>) -> Option<Rc<ComputedStyle>> {
        match scope.instance {
            Some((_, parent)) => {
                self.styles.compute_under(self.document, node, parent, scope.copy_root)
            }
            None => self.styles.style(node).cloned(),
        }
    }

    /// An element with its children. It takes from its `old` graphic those that have not changed.
    pub(super) fn group(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
        old: Option<&mut Graphic>,
    ) -> Graphic {
        let mark = self.marks.get(&node);
        let (stale, below) = mark.map(|it| (it.stale, it.below.clone())).unwrap_or_default();
        let inner = scope.under(&style);
        let children = match old {
            Some(Graphic { kind: GraphicKind::Group(old), viewport, .. })
                if stale < Stale::Subtree && *viewport == scope.viewport =>
            {
                let mut old = std::mem::take(&mut **old);
                match stale == Stale::Itself && self.patch(&mut old, &below, inner) {
                    true => old,
                    false => self.children(node, inner, old),
                }
            }
            _ => self.children(node, inner, Children::default()),
        };
        scope.group(node, style, children)
    }

    /// Makes some children anew in their places. It fails if one of them has come or gone.
    fn patch(&mut self, children: &mut Children, changed: &[NodeId], scope: Scope<'_>) -> bool {
        let mut positions = Vec::new();
        for &node in changed {
            let position = children.position(node);
            match (position, self.build(node, scope, position.map(|at| &mut children.list[at]))) {
                (Some(at), Some(new)) => children.list[at] = new,
                (None, None) => {}
                _ => return false,
            }
            positions.extend(position);
        }
        children.changed(positions);
        true
    }

    fn children(&mut self, parent: NodeId, scope: Scope<'_>, mut old: Children) -> Children {
        let document = self.document;
        let nodes: Vec<_> = document.children(parent).map(|it| (it, old.position(it))).collect();
        let mut spare: Vec<_> = std::mem::take(&mut old.list).into_iter().map(Some).collect();
        let (mut list, mut unchanged) = (Vec::new(), 0);
        for (node, position) in nodes {
            match position.and_then(|at| spare[at].take()) {
                Some(known) if !self.marks.contains_key(&node) => {
                    unchanged +=
                        usize::from(position == Some(unchanged) && list.len() == unchanged);
                    list.push(known);
                }
                mut known => list.extend(self.build(node, scope, known.as_mut())),
            }
        }
        old.replaced(list, unchanged)
    }

    /// The graphic of any element that is drawn where it stands.
    pub(super) fn build(
        &mut self,
        node: NodeId,
        scope: Scope<'_>,
        old: Option<&mut Graphic>,
    ) -> Option<Graphic> {
        let document = self.document;
        let is_drawn = |it: &&Rc<Element>| it.namespace == Namespace::Svg && conditions::hold(it);
        let element = document.element(node).filter(is_drawn)?;
        self.drawings().spend().filter(|()| scope.depth < MAX_DEPTH)?;
        self.drawings().built += 1;
        let style =
            self.style_in(node, scope).filter(|style| style.boxes.display != Display::None)?;
        let is_transformed = style.boxes.display != Display::Contents;
        let mut graphic = match &*element.name {
            "g" | "a" => self.group(node, style, scope, old),
            "svg" if !is_transformed => self.group(node, style, scope, old),
            "svg" => {
                let rect = shapes::rect_of(element, &style, scope.viewport, scope.viewport);
                self.nested(node, style, rect, scope, old)?
            }
            "use" => self.instance(node, element, style, scope)?,
            _ if !is_transformed => return None,
            "switch" => {
                let is_choice = |&child: &NodeId| {
                    let element = document.element(child);
                    element.is_some_and(|it| {
                        it.namespace == Namespace::Svg && conditions::is_choice(it)
                    })
                };
                let chosen = document.children(node).find(is_choice);
                let first = chosen.and_then(|child| self.build(child, scope.under(&style), None));
                scope.group(node, style, Children::new(first.into_iter().collect()))
            }
            "text" => self.text(node, style, scope),
            "image" => self.image(node, element, style, scope),
            "foreignObject" if scope.instance.is_none() => {
                let bounds = shapes::rect_of(element, &style, scope.viewport, Size::default());
                scope.graphic(node, style, GraphicKind::Foreign, Some(bounds))
            }
            _ => {
                let paths = &mut self.drawings().paths;
                let (outline, bounds) = shapes::outline(element, &style, scope.viewport, paths)?;
                scope.graphic(node, style, GraphicKind::Shape(outline), Some(bounds))
            }
        };
        if is_transformed {
            let attribute = element.attribute(&atom!("transform"));
            let own = own_transform(attribute, &graphic.style, scope.viewport, Some(&graphic));
            graphic.transform = own * graphic.transform;
            graphic.clip.iter_mut().for_each(|clip| clip.0 = own);
        }
        Some(graphic)
    }

    fn nested(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        rect: Rect,
        scope: Scope<'_>,
        old: Option<&mut Graphic>,
    ) -> Option<Graphic> {
        let (transform, viewport) = attributes::viewport(self.document.element(node)?, rect);
        let clips = !matches!(style.boxes.overflow_x, Overflow::Visible | Overflow::Auto);
        let clip = (clips || rect.area() <= 0.0).then(|| (Affine::IDENTITY, rect).into());
        let group = self.group(node, style, Scope { viewport, ..scope }, old);
        Some(Graphic { transform, clip, ..group })
    }

    /// <https://svgwg.org/svg2-draft/struct.html#UseElement>
    fn instance(
        &mut self,
        node: NodeId,
        element: &Element,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Option<Graphic> {
        let url = attributes::href(element)?.trim();
        let host = scope.instance.map_or(node, |(host, _)| host);
        let inner = Scope { instance: Some((host, &style)), depth: scope.depth + 1, ..scope };
        let copy = |svg: &mut Svg<'_, '_>, target: NodeId| {
            svg.follow(target, |svg| {
                svg.copy(target, (element, &style), Scope { copy_root: Some(target), ..inner })
            })
        };
        let (content, source) = if url.starts_with('#') {
            let target = self.resolve(url, node);
            let mut around = super::drawings::lineage(self.document, node);
            (
                target
                    .filter(|target| !around.any(|it| it == *target))
                    .and_then(|it| copy(self, it)),
                None,
            )
        } else {
            let source = self.assets.images.of_node(node)?;
            let content = source.vector()?.read(self.assets, |svg, root| {
                let target =
                    url.find('#').map_or(Some(root), |at| svg.resolve(&url[at..], root))?;
                copy(svg, target)
            });
            (content, Some(source))
        };
        let mut children = Children::new(content.into_iter().collect());
        (children.is_instance, children.source) = (true, source);
        let origin = shapes::rect_of(element, &style, scope.viewport, scope.viewport).origin();
        let group = scope.group(node, style, children);
        Some(Graphic { transform: Affine::translate(origin.to_vec2()), ..group })
    }

    /// What a `use` shows of its target.
    fn copy(
        &mut self,
        target: NodeId,
        (host, host_style): (&Element, &ComputedStyle),
        scope: Scope<'_>,
    ) -> Option<Graphic> {
        let source = self.document.element(target).filter(|it| it.namespace == Namespace::Svg)?;
        if !matches!(&*source.name, "symbol" | "svg") {
            return self.build(target, scope, None);
        }
        let style = self.style_in(target, scope).filter(|it| it.boxes.display != Display::None)?;
        let own = shapes::rect_of(source, &style, scope.viewport, scope.viewport);
        let fallback = Size::new(own.width() as f32, own.height() as f32);
        let size = shapes::rect_of(host, host_style, scope.viewport, fallback).size();
        self.nested(target, style, own.with_size(size), scope, None)
    }

    /// What an `image` or an `feImage` shows.
    pub(super) fn picture(&mut self, node: NodeId, element: &Element) -> Option<Picture> {
        if !self.drawings().is_file {
            return self.assets.images.of_node(node);
        }
        let images = &mut *self.assets.images;
        if let Some(known) = images.drawings.pictures.get(&node) {
            return known.clone();
        }
        let is_shallow = images.drawings.nesting < MAX_NESTED_FILES;
        // They are read at once, since the file has already been said to have loaded.
        let read = || {
            let url = attributes::href(element)?.trim();
            let (bytes, _) = data_url::DataUrl::process(url).ok()?.decode_to_vec().ok()?;
            let opened = crate::images::open(bytes.into(), &images.decoding.allowance()).ok()?;
            Picture::new(opened, url, images).ok()
        };
        let picture = is_shallow.then(read).flatten();
        self.drawings().pictures.insert(node, picture.clone());
        picture
    }

    fn image(
        &mut self,
        node: NodeId,
        element: &Element,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Graphic {
        let picture = self.picture(node, element);
        let rect = shapes::rect_of(element, &style, scope.viewport, Size::new(-1.0, -1.0));
        let given = |side: f64| (side >= 0.0).then_some(side);
        let (width, height) = (given(rect.width()), given(rect.height()));
        let size = match &picture {
            Some(picture) => picture.natural().sized(width, height, (300.0, 150.0).into()),
            None => kurbo::Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
        };
        let aspect = attributes::aspect(element.attribute_named("preserveAspectRatio"));
        let bounds = Rect::from_origin_size((rect.x0, rect.y0), size);
        scope.graphic(node, style, GraphicKind::Image(picture, aspect), Some(bounds))
    }
}

/// CSS's transforms win over the attribute. Either turns about `transform-origin`.
pub(super) fn own_transform(
    attribute: Option<&str>,
    style: &ComputedStyle,
    viewport: Size,
    graphic: Option<&Graphic>,
) -> Affine {
    let attribute = attribute.filter(|_| style.transform.transform.is_empty());
    if attribute.is_none() && !style.has_transform() {
        return Affine::IDENTITY;
    }
    let reference = match (style.transform.transform_box, graphic) {
        (BoxArea::ViewBox, _) | (_, None) => {
            Rect::new(0.0, 0.0, viewport.width.into(), viewport.height.into())
        }
        (BoxArea::StrokeBox | BoxArea::BorderBox, Some(it)) => {
            it.stroke_bounds().unwrap_or_default()
        }
        (_, Some(graphic)) => graphic.bounds.unwrap_or_default(),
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
