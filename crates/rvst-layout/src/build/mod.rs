//! Box construction: from styled nodes to boxes, redone only under the elements that changed.

mod alt_text;
mod anonymous;
mod changes;
mod combine;
mod counters;
mod elements;
mod first_line;
mod generated;
mod natural;
mod ruby;
mod viewport;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{NodeId, Point};
use rvst_style::values::{ContentVisibility, Display};
use rvst_style::{ComputedStyle, Pseudo, StyleEngine};
use rvst_tree::{Document, NodeKind, atom};

pub(crate) use generated::picture_url;
pub use natural::NaturalSize;

use crate::tree::State;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox, Stats, Symbol};

/// What belongs to a node and must outlive its box.
#[derive(Default)]
pub(crate) struct NodeData {
    pub natural_sizes: FxHashMap<NodeId, NaturalSize>,
    pub scroll_offsets: FxHashMap<NodeId, Point>,
    pub foreign_objects: FxHashMap<NodeId, crate::ForeignObject>,
    /// The boxes of generated pictures that have not loaded.
    pub unsized_pictures: FxHashSet<BoxId>,
    pub skipping: crate::skipping::Skipping,
    /// The boxes of first letters that may have to be fitted to their lines.
    pub initial_letters: Vec<BoxId>,
    /// The elements that have, or have had, `scroll-target-group: auto`.
    pub target_groups: FxHashSet<NodeId>,
}

/// One thing inside an element, before anonymous boxes are put around it.
enum Entry {
    /// Generated text has no node.
    Text(Option<NodeId>, Rc<str>),
    Symbol(Symbol),
    Inline(BoxId, Vec<Entry>),
    /// Any box but an inline one, with its content built.
    Whole(BoxId),
}

pub(crate) struct Builder<'a> {
    pub tree: &'a mut BoxTree,
    pub document: &'a Document,
    pub styles: &'a StyleEngine,
    pub data: &'a mut NodeData,
    pub stats: &'a mut Stats,
    /// Boxes that were taken from their parent, and are dropped unless they find a new one.
    pub orphans: Vec<BoxId>,
    /// Whether something that counts came, went or moved.
    pub recount: bool,
    /// The boxes with a `::first-line` or a `::first-letter` whose content has been built.
    pub first_lines: Vec<BoxId>,
}

impl Builder<'_> {
    /// Rebuilds the children of every box that waits for it.
    pub fn run(&mut self) {
        while let Some(id) = self.tree.next_for(State::NEEDS_CHILDREN) {
            let counted = self.tree[id].has(State::COUNTS);
            self.release_children(id);
            self.build_children(id);
            while let Some(orphan) = self.orphans.pop() {
                if self.tree[orphan].parent.is_none() && !self.tree[orphan].has(State::FREE) {
                    self.tree.destroy(orphan);
                }
            }
            self.settle_children(id);
            let counts = |&child: &BoxId| self.tree[child].has(State::COUNTS);
            self.recount |= counted || self.tree[id].children.iter().any(counts);
            self.tree.request(id, State::NEEDS_SUMMARY);
            self.tree.request(id, State::NEEDS_LAYOUT);
        }
        self.style_first_lines();
        self.tree.update_summaries();
        if self.recount && self.tree[BoxId::ROOT].has(State::SHOWS_COUNT) {
            self.update_counters();
        }
    }

    /// Empties a box. The boxes of elements become orphans; the rest are made anew.
    fn release_children(&mut self, id: BoxId) {
        self.tree.drop_paragraph(id);
        for child in std::mem::take(&mut self.tree[id].children) {
            let own = &mut self.tree[child];
            if own.parent != Some(id) {
                continue;
            }
            own.parent = None;
            if own.is_principal()
                && own.kind != BoxKind::Inline
                && !own.has(State::OUTDATED | State::ON_FIRST_LINE)
            {
                self.orphans.push(child);
            } else {
                self.release_children(child);
                self.tree.destroy(child);
            }
        }
    }

    fn build_children(&mut self, id: BoxId) {
        let own = &self.tree[id];
        let (node, style) = (own.node, own.style.clone());
        match own.kind {
            BoxKind::Viewport => self.build_viewport(),
            BoxKind::Replaced if own.is_principal() => self.build_foreign_objects(id),
            BoxKind::Replaced => {}
            _ if style.boxes.content_visibility == ContentVisibility::Hidden => {}
            _ => {
                if self.data.skipping.skips(&mut self.tree[id]) {
                    return;
                }
                let mut entries = Vec::new();
                self.collect_inside(node, &style, &mut entries);
                self.fill(id, entries);
                self.first_lines.extend(self.tree[id].has(State::STYLES_FIRST_LINE).then_some(id));
            }
        }
    }

    /// Gives new and moved boxes their depth and their summary.
    fn settle_children(&mut self, id: BoxId) {
        let depth = self.tree[id].depth.saturating_add(1);
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            // A box that still waits for its own children may list some that are gone.
            if self.tree[child].parent == Some(id) && self.tree[child].depth != depth {
                self.tree.set_depth(child, depth);
                self.settle_children(child);
                self.tree.summarize(child);
                if self.tree[child].kind == BoxKind::Table {
                    self.tree.request(child, State::NEEDS_LAYOUT);
                }
            }
        }
    }

    fn collect_inside(&mut self, node: NodeId, style: &ComputedStyle, entries: &mut Vec<Entry>) {
        if style.boxes.display.is_list_item() {
            self.collect_marker(node, entries);
        }
        self.collect_generated(node, Pseudo::Before, entries);
        self.collect_alt_text(node, style, entries);
        let document = self.document;
        for child in document.flat_children(node) {
            match document.node(child).map(|child| &child.kind) {
                Some(NodeKind::Text(data)) if !data.is_empty() => {
                    entries.push(Entry::Text(Some(child), data.clone()));
                }
                Some(NodeKind::Element(_)) if !document.top_layer().contains(&child) => {
                    self.collect_element(child, entries);
                }
                _ => {}
            }
        }
        self.collect_generated(node, Pseudo::After, entries);
    }

    fn collect_element(&mut self, node: NodeId, entries: &mut Vec<Entry>) {
        if let Some(known) = self.tree.box_of(node) {
            if self.tree[known].parent.is_none() {
                // Claimed for now; `fill` names the real parent.
                self.tree[known].parent = Some(known);
                entries.push(Entry::Whole(known));
                return;
            }
            self.tree.destroy(known);
        }
        let (Some(style), Some(element)) = (self.styles.style(node), self.document.element(node))
        else {
            return;
        };
        match style.boxes.display {
            Display::None => {}
            Display::Contents if elements::is_replaced(element) => {}
            Display::Contents => self.collect_contents(node, style, entries),
            _ => {
                let id = self.element_box(node, element, style);
                if self.tree[id].kind != BoxKind::Inline {
                    self.build_children(id);
                    entries.push(Entry::Whole(id));
                    return;
                }
                let mut inside = Vec::new();
                if element.is_html(&atom!("wbr")) {
                    inside.push(Entry::Text(None, "\u{200B}".into()));
                } else if !element.is_html(&atom!("br")) {
                    self.collect_inside(node, style, &mut inside);
                }
                if style.boxes.display == Display::Ruby {
                    inside = self.pair_ruby(id, inside);
                }
                entries.push(Entry::Inline(id, inside));
            }
        }
    }

    /// An element without a box still styles its text, through an anonymous inline box.
    fn collect_contents(&mut self, node: NodeId, style: &ComputedStyle, entries: &mut Vec<Entry>) {
        let mut inside = Vec::new();
        self.collect_inside(node, style, &mut inside);
        for entry in inside {
            entries.push(match &entry {
                Entry::Text(..) if !self.is_blank(&entry, style) => {
                    let style = ComputedStyle::anonymous(style, Display::Inline);
                    let mut wrapper = LayoutBox::new(node, BoxKind::Inline, style);
                    wrapper.flags = BoxFlags::ANONYMOUS;
                    Entry::Inline(self.add(wrapper), vec![entry])
                }
                _ => entry,
            });
        }
    }

    fn add(&mut self, new: LayoutBox) -> BoxId {
        self.stats.boxes_built += 1;
        let id = self.tree.insert(new);
        self.tree[id].parent = Some(id);
        id
    }
}

impl BoxTree {
    /// Drops a box and all that is still inside it.
    pub(crate) fn destroy(&mut self, id: BoxId) {
        self.drop_paragraph(id);
        let gone = self.remove(id);
        if gone.is(BoxFlags::OUT_OF_FLOW) && !self[gone.container].has(State::FREE) {
            self.request(gone.container, State::NEEDS_OVERFLOW);
        }
        match gone.pseudo {
            Some(pseudo) if self.pseudo_box(gone.node, pseudo) == Some(id) => {
                self.by_pseudo.remove(&(gone.node, pseudo));
            }
            None if gone.is_principal() && self.by_node.get(gone.node) == Some(&id) => {
                self.by_node.remove(gone.node);
            }
            _ => {}
        }
        for child in gone.children {
            if self[child].parent == Some(id) {
                self.destroy(child);
            }
        }
    }

    fn drop_paragraph(&mut self, id: BoxId) {
        let Some(paragraph) = self[id].paragraph.take() else { return };
        for node in paragraph.pieces.iter().filter_map(|piece| piece.text_node()) {
            if self.by_node.get(node) == Some(&id) {
                self.by_node.remove(node);
            }
        }
    }
}
