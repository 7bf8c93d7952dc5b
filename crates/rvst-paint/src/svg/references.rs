//! Follows `url(#id)` and `href` to other elements, in the document or in another file.

use std::rc::Rc;

use percent_encoding::percent_decode_str;
use rvst_core::{NodeId, Size};
use rvst_style::ComputedStyle;
use rvst_tree::{Atom, Element, Namespace};

use super::build::Scope;
use super::{Graphic, Svg, attributes};
use crate::painter::Painter;

/// How many templates a gradient or a pattern may take attributes from.
const MAX_TEMPLATES: usize = 8;
/// How many references may lead from one to the next.
const MAX_FOLLOWED: usize = 64;

impl<'a> Svg<'a, '_> {
    /// The element that an address within the document names, for the graphic of `from`.
    pub(super) fn resolve(&mut self, url: &str, from: NodeId) -> Option<NodeId> {
        if self.drawings().following.is_empty() {
            self.drawings().user = Some(from);
        }
        self.look_up(url, from)
    }

    /// The search begins near `from`, since copies of one component have the same ids.
    fn look_up(&mut self, url: &str, from: NodeId) -> Option<NodeId> {
        let (document, styles) = (self.document, self.styles);
        let id = Atom::from(percent_decode_str(url.trim().strip_prefix('#')?).decode_utf8_lossy());
        let found = if self.drawings().is_file {
            document.element_by_id(NodeId::DOCUMENT, &id)
        } else {
            let mut roots =
                super::root_of(document, from).into_iter().chain([document.tree_root(from)]);
            roots.find_map(|root| document.element_by_id(root, &id))
        };
        self.drawings().depend(document, styles, id, found);
        found
    }

    /// The element, if it is SVG's of this name.
    pub(super) fn named(&self, node: NodeId, name: &str) -> Option<&'a Element> {
        let element = self.document.element(node)?;
        (element.namespace == Namespace::Svg && &*element.name == name).then_some(element)
    }

    /// Notes that a reference is being followed, unless that would go round in a circle.
    fn enter(&mut self, node: NodeId) -> Option<()> {
        let following = &mut self.drawings().following;
        (following.len() < MAX_FOLLOWED && !following.contains(&node)).then(|| following.push(node))
    }

    /// Does the work unless it is already being done for this element.
    pub(super) fn follow<T>(
        &mut self,
        node: NodeId,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.enter(node)?;
        let result = work(self);
        self.drawings().following.pop();
        result
    }

    /// An element, then those that it takes missing attributes and content from.
    pub(super) fn templates(&mut self, node: NodeId) -> Vec<NodeId> {
        let document = self.document;
        let is_pattern = |node| document.element(node).is_some_and(|it| &*it.name == "pattern");
        let next = |&node: &NodeId| {
            let template = self.look_up(attributes::href(document.element(node)?)?, node)?;
            (is_pattern(template) == is_pattern(node)).then_some(template)
        };
        std::iter::successors(Some(node), next).take(MAX_TEMPLATES).collect()
    }

    /// The style of an element that is only referred to, which may lie in a hidden `svg`.
    pub(super) fn referred_style(&self, node: NodeId) -> Rc<ComputedStyle> {
        let own = self.styles.style(node).cloned();
        own.or_else(|| self.styles.compute(self.document, node, None))
            .unwrap_or_else(ComputedStyle::initial)
    }

    /// Does some work with the scope that an element has where it stands, even if that is hidden.
    pub(super) fn in_place<T>(
        &mut self,
        node: NodeId,
        viewport: Size,
        work: impl FnOnce(&mut Self, Rc<ComputedStyle>, Scope<'_>) -> T,
    ) -> T {
        let style = self.referred_style(node);
        let is_hidden = self.styles.style(node).is_none()
            || style.boxes.display == rvst_style::values::Display::None;
        let instance = is_hidden.then_some((node, &style));
        work(self, style.clone(), Scope { instance, ..Scope::new(viewport) })
    }

    /// The content of an element that is drawn only by reference.
    pub(super) fn referred_content(&mut self, node: NodeId, viewport: Size) -> Graphic {
        self.in_place(node, viewport, |svg, style, scope| svg.group(node, style, scope, None))
    }
}

impl<'a> Painter<'a> {
    pub(crate) fn svg(&mut self) -> Svg<'_, 'a> {
        Svg::new(self.page.document, self.page.styles, &mut self.assets)
    }

    /// Does some work with the element at an address, and with a painter of its document.
    pub(crate) fn referring<T>(
        &mut self,
        url: &str,
        from: NodeId,
        work: impl FnOnce(&mut Painter<'_>, NodeId, &Element) -> Option<T>,
    ) -> Option<T> {
        let url = url.trim();
        let (file, fragment) = url.split_at(url.find('#')?);
        if file.is_empty() {
            return self.referring_within(fragment, from, work);
        }
        self.svg_state.changing += 1;
        let picture = self.assets.images.by_url(&file.into())?;
        picture.vector()?.paint(&mut self.list, &mut self.assets, |painter, root| {
            painter.referring_within(fragment, root, work)
        })
    }

    fn referring_within<T>(
        &mut self,
        fragment: &str,
        from: NodeId,
        work: impl FnOnce(&mut Painter<'_>, NodeId, &Element) -> Option<T>,
    ) -> Option<T> {
        let node = self.svg().resolve(fragment, from)?;
        let element =
            self.page.document.element(node).filter(|it| it.namespace == Namespace::Svg)?;
        self.svg().enter(node)?;
        let result = work(self, node, element);
        self.svg().drawings().following.pop();
        result
    }
}
