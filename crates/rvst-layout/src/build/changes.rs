//! Turns changes of the document and of styles into work for the boxes that they touch.

use std::rc::Rc;

use rvst_core::{ElementState, NodeId};
use rvst_style::values::Display;
use rvst_style::{ComputedStyle, Damage, Pseudo, Restyled};
use rvst_tree::{Atom, Change, Journal, atom};

use super::Builder;
use super::anonymous::anonymous_style;
use super::generated::{marker_style, nested_marker_style};
use crate::inline::{PieceKind, is_space};
use crate::scroll::StyledBars;
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, BoxKind, LayoutBox};

/// Whether a box is built from this attribute of its element.
fn reads_attribute(own: &LayoutBox, name: &Atom) -> bool {
    match *name {
        atom!("colspan") | atom!("rowspan") | atom!("span") | atom!("contenteditable") => true,
        atom!("type") | atom!("size") | atom!("rows") | atom!("cols") | atom!("multiple") => {
            own.role.is_control()
        }
        atom!("min") | atom!("max") | atom!("step") => own.role == Role::TextField,
        atom!("start") | atom!("reversed") => own.role == Role::List,
        atom!("value") => own.style.boxes.display.is_list_item(),
        _ => false,
    }
}

/// Whether the two lay out the inside of a box alike, so that the box has at most moved.
fn same_inside(old: &ComputedStyle, new: &ComputedStyle) -> bool {
    old.size == new.size
        && old.spacing == new.spacing
        && old.border == new.border
        && old.flex == new.flex
        && old.grid == new.grid
        && old.columns == new.columns
        && old.boxes == new.boxes
        && old.text == new.text
}

impl Builder<'_> {
    /// Takes in one run of the style pass. No box is built yet.
    pub fn note(&mut self, journal: &Journal, restyled: &[Restyled]) {
        for &node in &journal.dropped {
            self.forget(node);
        }
        for change in &journal.changes {
            self.note_change(change);
        }
        for each in restyled {
            self.note_style(each.node, each.damage);
        }
        // The root element and the body are the only children of boxes this shallow.
        let is_shallow = |each: &Restyled| {
            self.tree.box_of(each.node).is_some_and(|id| self.tree[id].depth <= 2)
        };
        if restyled.iter().any(is_shallow) {
            self.style_viewport();
            let root = self.document.root_element();
            let is_outdated = |&root: &NodeId| {
                self.tree
                    .box_of(root)
                    .is_some_and(|id| self.tree[id].mode != self.tree[BoxId::ROOT].mode)
            };
            root.filter(is_outdated).into_iter().for_each(|root| self.replace_box(root));
        }
    }

    fn forget(&mut self, node: NodeId) {
        if let Some(id) = self.tree.by_node.remove(node) {
            let is_own = self.tree[id].node == node;
            self.rebuild_inside(self.tree[id].parent.filter(|_| is_own).unwrap_or(id));
        }
        self.data.skipping.forget(node);
        if !self.data.natural_sizes.is_empty() {
            self.data.natural_sizes.remove(&node);
        }
        if !self.data.scroll_offsets.is_empty() {
            self.data.scroll_offsets.remove(&node);
        }
    }

    fn note_change(&mut self, change: &Change) {
        match change {
            Change::Inserted { node } => self.note_arrival(*node),
            Change::Removed { parent, .. } => self.children_changed(*parent),
            Change::Text { node, .. } => self.note_text(*node),
            Change::Attribute { node, name, .. } => {
                let Some(id) = self.tree.box_of(*node) else { return };
                let is_alt =
                    matches!(*name, atom!("alt") | atom!("title")) && self.is_broken(*node);
                if is_alt
                    || &**name == super::elements::OBJECT_PICTURE
                    || reads_attribute(&self.tree[id], name)
                {
                    self.replace_box(*node);
                } else if matches!(*name, atom!("width") | atom!("height") | atom!("viewBox")) {
                    self.update_natural_size(*node);
                }
            }
            Change::Shadow { host } => {
                self.discard_boxes(*host);
                self.siblings_changed(*host);
            }
            Change::TopLayer { node } => {
                self.replace_box(*node);
                self.siblings_changed(*node);
                self.rebuild_inside(BoxId::ROOT);
            }
            Change::State { node, changed } if changed.contains(ElementState::BROKEN) => {
                self.replace_box(*node);
            }
            Change::State { .. } => {}
        }
    }

    fn note_arrival(&mut self, node: NodeId) {
        if let Some(&id) = self.tree.by_node.get(node) {
            let is_own = self.tree[id].node == node;
            self.rebuild_inside(self.tree[id].parent.filter(|_| is_own).unwrap_or(id));
            self.reset_scrolling_in(node);
        }
        if self.styles.style(node).is_none() {
            self.discard_boxes(node);
        }
        self.siblings_changed(node);
    }

    /// A subtree that is moved starts at the top again, as in a browser.
    fn reset_scrolling_in(&mut self, moved: NodeId) {
        let (document, tree) = (self.document, &mut *self.tree);
        self.data.scroll_offsets.retain(|&node, _| {
            let mut ancestors =
                std::iter::successors(Some(node), |&each| document.parent_or_host(each));
            let is_inside = ancestors.any(|each| each == moved);
            if let Some(id) = tree.box_of(node).filter(|_| is_inside) {
                tree[id].rare_mut().scroll_offset = rvst_core::Point::ZERO;
            }
            !is_inside
        });
    }

    fn note_text(&mut self, node: NodeId) {
        let Some(new) = self.document.text(node) else { return };
        let has_content = |data: &str| !data.bytes().all(is_space);
        if let Some(block) = self.tree.block_of_text(node).filter(|_| has_content(new))
            && !self.tree[block].has(State::STYLES_FIRST_LINE | State::ON_FIRST_LINE)
            && let Some(paragraph) = &mut self.tree[block].paragraph
            && let Some(piece) =
                paragraph.pieces.iter_mut().find(|piece| piece.text_node() == Some(node))
            && let PieceKind::Text { data, .. } = &mut piece.kind
            && has_content(data)
        {
            *data = new.clone();
            paragraph.unprepare();
            self.tree.request(block, State::NEEDS_LAYOUT);
        } else {
            self.siblings_changed(node);
        }
    }

    pub fn update_natural_size(&mut self, node: NodeId) {
        let id = self.tree.box_of(node).filter(|&id| self.tree[id].kind == BoxKind::Replaced);
        let (Some(id), Some(element)) = (id, self.document.element(node)) else { return };
        let natural = self.natural_size(node, element);
        if std::mem::replace(&mut self.tree[id].rare_mut().natural, natural) != natural {
            self.tree.request(id, State::NEEDS_LAYOUT);
            self.tree.request_parent_layout(id);
        }
    }

    fn siblings_changed(&mut self, node: NodeId) {
        if let Some(parent) = self.document.flat_parent(node) {
            self.children_changed(parent);
        }
    }

    fn children_changed(&mut self, node: NodeId) {
        let mut next = Some(node);
        while let Some(node) = next {
            if let Some(id) = self.tree.box_of(node) {
                return self.rebuild_inside(id);
            }
            next = match self.styles.style(node) {
                Some(style) if style.boxes.display == Display::Contents => {
                    self.document.flat_parent(node)
                }
                None if self.document.element(node).is_none() => self.document.parent_or_host(node),
                _ => None,
            };
        }
    }

    /// Queues the nearest box that can rebuild its children alone.
    fn rebuild_inside(&mut self, id: BoxId) {
        let tree = &*self.tree;
        let can = |&each: &BoxId| {
            tree[each].is_principal()
                && tree[each].kind != BoxKind::Inline
                && !tree[each].has(State::ON_FIRST_LINE)
        };
        let found = tree.ancestry(id).find(can);
        let has_boxes =
            |&it: &BoxId| tree[it].kind != BoxKind::Replaced || !tree[it].children.is_empty();
        if let Some(found) = found.filter(has_boxes) {
            self.tree.request(found, State::NEEDS_CHILDREN);
        }
    }

    /// Drops the boxes of a subtree whose styles are gone, or whose shape has changed throughout.
    fn discard_boxes(&mut self, node: NodeId) {
        if let Some(id) = self.tree.box_of(node) {
            if let Some(parent) = self.tree[id].parent {
                self.rebuild_inside(parent);
            }
            self.tree.destroy(id);
        } else if self.styles.style(node).is_none_or(|style| style.boxes.display != Display::Inline)
        {
            // Under `display: contents`, the boxes of the children are all there is.
            let document = self.document;
            document.flat_children(node).for_each(|child| self.discard_boxes(child));
        }
        if !self.document.top_layer().is_empty() {
            self.rebuild_inside(BoxId::ROOT);
        }
    }

    /// Has an element's box made anew. The boxes of its children are kept.
    fn replace_box(&mut self, node: NodeId) {
        match self.tree.box_of(node) {
            Some(id) => {
                self.tree[id].state.insert(State::OUTDATED);
                self.rebuild_inside(self.tree[id].parent.unwrap_or(BoxId::ROOT));
            }
            None => self.siblings_changed(node),
        }
    }

    fn note_style(&mut self, node: NodeId, damage: Damage) {
        let style = self.styles.style(node).filter(|style| style.boxes.display != Display::None);
        let Some(style) = style else {
            if damage == Damage::Rebuild {
                self.discard_boxes(node);
                self.siblings_changed(node);
            }
            return;
        };
        let has_top_layer = !self.document.top_layer().is_empty();
        let id = self.tree.box_of(node);
        if damage == Damage::Rebuild {
            self.note_target_group(node, style);
            self.replace_box(node);
            if has_top_layer && (id.is_none() || self.document.top_layer().contains(&node)) {
                self.rebuild_inside(BoxId::ROOT);
            }
            // Whose overflow passes to the viewport depends on the root element.
            if let Some(body) = self
                .document
                .body()
                .filter(|_| self.document.parent(node) == Some(NodeId::DOCUMENT))
            {
                self.replace_box(body);
            }
        } else if let Some(id) = id {
            // A new rule may change what it inherits there, and nothing else.
            if self.tree[id].has(State::STYLES_FIRST_LINE | State::ON_FIRST_LINE) {
                self.rebuild_inside(id);
            }
            self.restyle(id, style.clone(), damage);
            if let Some(transition) = self.tree.pseudo_box(node, Pseudo::ViewTransition) {
                self.restyle_generated(BoxId::ROOT, transition, damage);
            }
            if let Some(backdrop) =
                self.tree.pseudo_box(node, Pseudo::Backdrop).filter(|_| has_top_layer)
            {
                self.restyle_generated(BoxId::ROOT, backdrop, damage);
            }
        } else if style.boxes.display == Display::Contents && self.styles_own_content(node) {
            self.siblings_changed(node);
        }
    }

    /// Whether an element without a box has text or generated content, which take its style.
    fn styles_own_content(&self, node: NodeId) -> bool {
        let is_shown_text = |child| self.tree.block_of_text(child).is_some();
        self.document.flat_children(node).any(is_shown_text)
            || [Pseudo::Before, Pseudo::After]
                .into_iter()
                .any(|pseudo| self.tree.pseudo_box(node, pseudo).is_some())
    }

    fn restyle(&mut self, id: BoxId, style: Rc<ComputedStyle>, damage: Damage) {
        let own = &mut self.tree[id];
        let old = std::mem::replace(&mut own.style, style.clone());
        let before = (own.flags, own.state);
        own.update_style_flags();
        own.flags.set(BoxFlags::LAYER, own.is(BoxFlags::LAYER | BoxFlags::TOP_LAYER));
        let flags_changed = before != (own.flags, own.state);
        let bars_changed = own.is(BoxFlags::SCROLLS)
            && own.is_principal()
            && own
                .set_styled_bars(StyledBars::new(self.styles, own.node, &style), own.shown_bars());
        // A table works out the colours of collapsed borders, and which rows are collapsed.
        let is_part = own.is_cell()
            || matches!(
                own.kind,
                BoxKind::Row | BoxKind::RowGroup | BoxKind::Column | BoxKind::Table
            );
        let table_changed = is_part
            && (old.ui.visibility != style.ui.visibility
                || (own.is(BoxFlags::COLLAPSED_BORDERS)
                    && old.border_colors() != style.border_colors()));
        let rule_color = |style: &ComputedStyle| style.resolve(&style.columns.column_rule_color);
        let rules_changed = own.has(State::HAS_COLUMNS) && rule_color(&old) != rule_color(&style);
        let (parent, has_generated) = (own.parent, own.has(State::HAS_GENERATED));
        if let Some(parent) = parent.filter(|_| flags_changed) {
            self.tree.request(id, State::NEEDS_SUMMARY);
            self.tree.request(parent, State::NEEDS_SUMMARY);
        }
        if damage >= Damage::Reshape {
            self.reshape(id);
        } else if table_changed
            || rules_changed
            || bars_changed
            || (damage == Damage::Relayout && !same_inside(&old, &style))
        {
            if self.tree[id].kind == BoxKind::Inline {
                self.reshape(id);
            }
            self.tree.request(id, State::NEEDS_LAYOUT);
        }
        if damage >= Damage::Relayout || table_changed || bars_changed {
            self.tree.request_parent_layout(id);
        }
        if damage >= Damage::Transform {
            let container = self.tree[id].container;
            self.tree.request(id, State::NEEDS_OVERFLOW);
            if !self.tree[container].has(State::FREE) {
                self.tree.request(container, State::NEEDS_OVERFLOW);
            }
        }
        if has_generated {
            for index in 0..self.tree[id].children.len() {
                self.restyle_generated(id, self.tree[id].children[index], damage);
            }
        }
    }

    fn reshape(&mut self, id: BoxId) {
        let block = self.tree.block_around(id);
        if let Some(paragraph) = &mut self.tree[block].paragraph {
            paragraph.unprepare();
        }
        self.tree.request(block, State::NEEDS_LAYOUT);
    }

    /// Restyles a child if it is anonymous or a pseudo-element.
    fn restyle_generated(&mut self, parent: BoxId, id: BoxId, damage: Damage) {
        let own = &self.tree[id];
        if own.is_principal()
            || own.parent != Some(parent)
            || own.pseudo == Some(Pseudo::FirstLetter)
        {
            return;
        }
        let style = match own.pseudo.filter(|_| !own.is(BoxFlags::ANONYMOUS)) {
            Some(Pseudo::Marker) if self.tree[parent].pseudo.is_some() => {
                Some(marker_style(&nested_marker_style(&self.tree[parent].style)))
            }
            Some(Pseudo::Marker) => {
                self.styles.pseudo_style(own.node, Pseudo::Marker).map(|given| marker_style(given))
            }
            Some(pseudo) => self.styles.pseudo_style(own.node, pseudo).cloned(),
            None if own.kind == BoxKind::Replaced => {
                let mut style = ComputedStyle::anonymous(&self.tree[parent].style, Display::Inline);
                let new = Rc::make_mut(&mut style);
                (new.content, new.spacing) = (own.style.content.clone(), own.style.spacing.clone());
                Some(style)
            }
            None if own.node == self.tree[parent].node => {
                Some(anonymous_style(&self.tree[parent], own.style.boxes.display))
            }
            None => None,
        };
        if let Some(style) = style {
            self.restyle(id, style, damage);
        } else if own.node == self.tree[parent].node {
            self.rebuild_inside(parent);
        }
    }
}
