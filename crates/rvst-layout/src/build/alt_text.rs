//! The text that stands in for a broken picture.
//!
//! <https://html.spec.whatwg.org/multipage/rendering.html#images-3>

use std::rc::Rc;

use rvst_core::{ElementState, Medium, NodeId};
use rvst_style::ComputedStyle;
use rvst_style::values::{Display, VerticalAlign, VerticalKeyword};
use rvst_tree::atom;

use super::{Builder, Entry, NaturalSize};
use crate::tree::Role;
use crate::{BoxFlags, BoxKind, LayoutBox};

/// The side of the icon that painting draws for a broken picture.
pub(super) const ICON_SIDE: f32 = 16.0;

impl<'a> Builder<'a> {
    /// A terminal draws a label in the picture's box instead.
    pub(super) fn is_broken(&self, node: NodeId) -> bool {
        self.document.state(node).contains(ElementState::BROKEN) && !Medium::is_terminal()
    }

    /// An element that has this is laid out as a `span` with the text in it would be.
    pub(super) fn alt_text(&self, node: NodeId) -> Option<&'a str> {
        let element = self.document.element(node).filter(|_| self.is_broken(node))?;
        let text = element.attribute(&atom!("alt")).or_else(|| element.attribute(&atom!("title")));
        text.filter(|text| !text.is_empty())
    }

    pub(super) fn collect_alt_text(
        &mut self,
        node: NodeId,
        parent: &ComputedStyle,
        entries: &mut Vec<Entry>,
    ) {
        let Some(text) = self.alt_text(node) else { return };
        let mut style = ComputedStyle::anonymous(parent, Display::Inline);
        Rc::make_mut(&mut Rc::make_mut(&mut style).boxes).vertical_align =
            VerticalAlign::Keyword(VerticalKeyword::Top);
        let mut icon = LayoutBox::styled(node, style, Role::Plain, Some(BoxKind::Replaced));
        icon.flags |= BoxFlags::ANONYMOUS;
        icon.rare_mut().natural = NaturalSize::of(ICON_SIDE, ICON_SIDE);
        entries.extend([Entry::Whole(self.add(icon)), Entry::Text(None, text.into())]);
    }
}
