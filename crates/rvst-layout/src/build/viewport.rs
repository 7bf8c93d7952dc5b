//! The root of the box tree: the root element, and above it the top layer.
//!
//! <https://drafts.csswg.org/css-overflow-3/#overflow-propagation>

use std::rc::Rc;

use rvst_core::NodeId;
use rvst_style::values::{Display, Overflow};
use rvst_style::{ComputedStyle, Pseudo, TransitionPart};

use super::{Builder, Entry};
use crate::scroll::StyledBars;
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, LayoutBox};

impl Builder<'_> {
    /// The element whose `overflow` applies to the viewport and not to itself.
    pub(super) fn overflow_source(&self) -> Option<NodeId> {
        let root = self.document.root_element()?;
        let boxes = &self.styles.style(root)?.boxes;
        let is_visible =
            (boxes.overflow_x, boxes.overflow_y) == (Overflow::Visible, Overflow::Visible);
        self.propagating_body().filter(|_| is_visible).or(Some(root))
    }

    /// The body, unless containment keeps its properties from the viewport.
    fn propagating_body(&self) -> Option<NodeId> {
        let is_open = |node| {
            self.styles.style(node).is_some_and(|style| {
                style.containment().is_empty() && style.boxes.display != Display::None
            })
        };
        self.document
            .body()
            .filter(|&body| is_open(body) && self.document.root_element().is_some_and(is_open))
    }

    /// Gives the viewport what it takes from the root element and the body.
    pub(super) fn style_viewport(&mut self) {
        let style_of = |node: Option<NodeId>| self.styles.style(node?);
        let root = self.document.root_element();
        let (Some(root_style), Some(source)) = (style_of(root), style_of(self.overflow_source()))
        else {
            return;
        };
        let mut style = ComputedStyle::inheriting(root_style);
        let used = |overflow| match overflow {
            Overflow::Visible => Overflow::Auto,
            Overflow::Clip => Overflow::Hidden,
            other => other,
        };
        let boxes = Rc::make_mut(&mut style.boxes);
        boxes.display = Display::FlowRoot;
        (boxes.overflow_x, boxes.overflow_y) =
            (used(source.boxes.overflow_x), used(source.boxes.overflow_y));
        style.scroll = root_style.scroll.clone();
        style.zooms = ComputedStyle::initial().zooms;
        if let Some(body) = style_of(self.propagating_body()) {
            let text = Rc::make_mut(&mut style.text);
            (text.direction, text.writing_mode) = (body.text.direction, body.text.writing_mode);
        }
        let mut sources = self.document.body().into_iter().chain(root);
        let bars = sources.find_map(|source| StyledBars::new(self.styles, source, &style));
        let viewport = &mut self.tree[BoxId::ROOT];
        viewport.mode = style.text.writing_mode;
        viewport.style = Rc::new(style);
        if viewport.set_styled_bars(bars, viewport.shown_bars()) {
            self.tree.request(BoxId::ROOT, State::NEEDS_LAYOUT);
        }
    }

    pub(super) fn build_viewport(&mut self) {
        self.style_viewport();
        let mut entries = Vec::new();
        let is_in_flow = |root: &NodeId| !self.document.top_layer().contains(root);
        if let Some(root) = self.document.root_element().filter(is_in_flow) {
            self.collect_element(root, &mut entries);
        }
        self.fill(BoxId::ROOT, entries);
        if let Some(&root) = self.tree[BoxId::ROOT].children.first() {
            self.tree[root].state.insert(State::INDEPENDENT);
        }
        for &node in self.document.top_layer() {
            let Some(style) = self.styles.style(node) else { continue };
            if matches!(style.boxes.display, Display::None | Display::Contents) {
                continue;
            }
            let backdrop = self.styles.pseudo_style(node, Pseudo::Backdrop);
            if let Some(style) = backdrop.filter(|style| style.boxes.display != Display::None) {
                let mut new = LayoutBox::styled(
                    node,
                    style.clone(),
                    Role::Plain,
                    Some(crate::BoxKind::Block),
                );
                new.pseudo = Some(Pseudo::Backdrop);
                let id = self.add(new);
                self.tree.by_pseudo.insert((node, Pseudo::Backdrop), id);
                self.raise(id);
            }
            let mut entries = Vec::new();
            self.collect_element(node, &mut entries);
            match entries.pop() {
                Some(Entry::Whole(id)) => self.raise(id),
                // An inline box needs a block for its lines.
                Some(inline) => {
                    let id = self.wrap(BoxId::ROOT, Display::Block, vec![inline]);
                    self.raise(id);
                }
                None => {}
            }
        }
        self.build_view_transition();
    }

    /// The pseudo-elements of a view transition lie above the top layer.
    fn build_view_transition(&mut self) {
        let Some(root) = self.document.root_element() else { return };
        for (pseudo, style) in self.styles.transition_styles(root) {
            let parent =
                pseudo.parent().map_or(Some(BoxId::ROOT), |it| self.tree.pseudo_box(root, it));
            let Some(parent) = parent.filter(|_| style.boxes.display != Display::None) else {
                continue;
            };
            let is_picture =
                matches!(pseudo, Pseudo::Transition(TransitionPart::Old | TransitionPart::New, _));
            let mut new = LayoutBox::styled(
                root,
                style.clone(),
                Role::Plain,
                Some(if is_picture { crate::BoxKind::Replaced } else { crate::BoxKind::Block }),
            );
            new.pseudo = Some(*pseudo);
            new.flags -= BoxFlags::ATOMIC;
            let id = self.add(new);
            self.tree.by_pseudo.insert((root, *pseudo), id);
            if parent == BoxId::ROOT { self.raise(id) } else { self.adopt(parent, id) }
        }
    }

    fn raise(&mut self, id: BoxId) {
        let own = &mut self.tree[id];
        own.flags -= BoxFlags::FLOAT | BoxFlags::ATOMIC;
        own.flags |= BoxFlags::TOP_LAYER | BoxFlags::OUT_OF_FLOW | BoxFlags::LAYER;
        own.state |= State::INDEPENDENT | State::CONTAINS_ABSOLUTE;
        self.adopt(BoxId::ROOT, id);
    }
}
