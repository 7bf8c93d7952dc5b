//! The boxes of `::before`, `::after` and `::marker`.

use std::rc::Rc;

use rvst_core::NodeId;
use rvst_style::values::{
    Content, ContentItem, CounterStyle, Display, ListStylePosition, ListStyleType, TextWrapMode,
    UnicodeBidi, WhiteSpaceCollapse,
};
use rvst_style::{ComputedStyle, Pseudo};

use super::{Builder, Entry};
use crate::tree::Role;
use crate::{BoxFlags, BoxKind, LayoutBox, Symbol};

/// Stands in for a count until the counters are run, and keeps a piece of text in place for it.
const PENDING_COUNT: &str = "0";

/// A marker's style, with what the standard fixes for every marker.
pub(super) fn marker_style(given: &ComputedStyle) -> Rc<ComputedStyle> {
    let is_outside = given.text.list_style_position == ListStylePosition::Outside;
    let mut style =
        ComputedStyle::anonymous(given, if is_outside { Display::Block } else { Display::Inline });
    let own = Rc::make_mut(&mut style);
    own.content = given.content.clone();
    Rc::make_mut(&mut own.boxes).unicode_bidi = UnicodeBidi::Isolate;
    let text = Rc::make_mut(&mut own.text);
    text.white_space_collapse = WhiteSpaceCollapse::Preserve;
    text.text_indent = rvst_style::values::LengthPercentage::ZERO;
    if is_outside {
        text.text_wrap_mode = TextWrapMode::NoWrap;
    }
    style
}

fn fixed_text(items: &[ContentItem]) -> Rc<str> {
    if let [ContentItem::Text(only)] = items {
        return only.clone();
    }
    let parts = items.iter().map(|item| match item {
        ContentItem::Text(text) => &**text,
        ContentItem::Image(_) => "",
        _ => PENDING_COUNT,
    });
    parts.collect::<String>().into()
}

fn marker_content(style: &ComputedStyle) -> Option<Entry> {
    let text = match (&style.content.content, &style.text.list_style_type) {
        (Content::Items(items), _) => fixed_text(items),
        (Content::None, _) | (_, ListStyleType::None) => return None,
        (_, ListStyleType::Text(text)) => text.clone(),
        (_, ListStyleType::Style(counter)) => {
            return Some(Entry::Symbol(match counter {
                CounterStyle::Disc => Symbol::Disc,
                CounterStyle::Circle => Symbol::Circle,
                CounterStyle::Square => Symbol::Square,
                CounterStyle::DisclosureOpen => Symbol::DisclosureOpen,
                CounterStyle::DisclosureClosed => Symbol::DisclosureClosed,
                _ => return Some(Entry::Text(None, PENDING_COUNT.into())),
            }));
        }
    };
    (!text.is_empty()).then_some(Entry::Text(None, text))
}

impl Builder<'_> {
    pub(super) fn collect_generated(
        &mut self,
        node: NodeId,
        pseudo: Pseudo,
        entries: &mut Vec<Entry>,
    ) {
        let Some(style) = self.styles.pseudo_style(node, pseudo) else { return };
        let Content::Items(items) = &style.content.content else { return };
        if style.boxes.display == Display::None {
            return;
        }
        let text = fixed_text(items);
        let inside = if text.is_empty() { Vec::new() } else { vec![Entry::Text(None, text)] };
        let new = LayoutBox::styled(node, style.clone(), Role::Plain, None);
        entries.push(self.pseudo_entry(new, pseudo, inside));
    }

    pub(super) fn collect_marker(&mut self, node: NodeId, entries: &mut Vec<Entry>) {
        let Some(given) = self.styles.pseudo_style(node, Pseudo::Marker) else { return };
        let Some(content) = marker_content(given) else { return };
        let mut new = LayoutBox::styled(node, marker_style(given), Role::Plain, None);
        if new.kind != BoxKind::Inline {
            new.flags |= BoxFlags::OUTSIDE_MARKER;
            new.update_style_flags();
        }
        entries.push(self.pseudo_entry(new, Pseudo::Marker, vec![content]));
    }

    fn pseudo_entry(&mut self, mut new: LayoutBox, pseudo: Pseudo, inside: Vec<Entry>) -> Entry {
        new.pseudo = Some(pseudo);
        let (node, kind) = (new.node, new.kind);
        let id = self.add(new);
        self.tree.by_pseudo.insert((node, pseudo), id);
        if kind == BoxKind::Inline {
            return Entry::Inline(id, inside);
        }
        self.fill(id, inside);
        Entry::Whole(id)
    }
}
