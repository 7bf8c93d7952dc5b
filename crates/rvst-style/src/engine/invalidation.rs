//! Marks the elements whose rules a change to the tree may have altered.

use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::NodeId;
use rvst_tree::{Atom, Change, Document, Journal, atom};
use selectors::Element as _;

use super::table::{RestyleHint, Table};
use crate::grammar::Uses;
use crate::rules::Scopes;
use crate::selector::*;

struct Invalidation<'a> {
    document: &'a Document,
    indexes: Vec<&'a Dependencies>,
    table: &'a mut Table,
    /// Whether any style has drawn on an element's place among its siblings.
    counts_siblings: bool,
    /// For each element, what those of its descendants have that must be matched again.
    below: FxHashMap<NodeId, Vec<Key>>,
    /// Work that covers all of a node's children or ancestors, and so is done once.
    reached_children: FxHashSet<(NodeId, &'a Reach)>,
    reached_anchors: FxHashSet<(NodeId, &'a Dependency)>,
    changed_parents: FxHashSet<NodeId>,
    changed_ancestors: FxHashSet<NodeId>,
    changed_hosts: FxHashSet<NodeId>,
}

pub(super) fn invalidate(
    document: &Document,
    journal: &Journal,
    scopes: &Scopes,
    table: &mut Table,
    uses: Uses,
) {
    if journal.changes.is_empty() {
        return;
    }
    let indexes = scopes.all_indexes().map(|index| &index.dependencies).collect();
    let (
        below,
        reached_children,
        reached_anchors,
        changed_parents,
        changed_ancestors,
        changed_hosts,
    ) = Default::default();
    let mut invalidation = Invalidation {
        document,
        indexes,
        table,
        counts_siblings: uses.contains(Uses::SIBLINGS),
        below,
        reached_children,
        reached_anchors,
        changed_parents,
        changed_ancestors,
        changed_hosts,
    };
    journal.changes.iter().for_each(|change| invalidation.follow(change));
    for (root, keys) in invalidation.below {
        if table.get(root).is_some_and(|entry| !entry.marks.contains(RestyleHint::SUBTREE)) {
            table.mark_keyed_below(document, root, &keys);
        }
    }
}

impl<'a> Invalidation<'a> {
    fn follow(&mut self, change: &Change) {
        let document = self.document;
        match *change {
            Change::Inserted { node } => {
                let Some((parent, next)) =
                    document.node(node).and_then(|node| Some((node.parent?, node.next_sibling)))
                else {
                    return;
                };
                if document.element(node).is_none() {
                    return self.fire(&Feature::Empty, parent);
                }
                self.table.mark_all([node], RestyleHint::SUBTREE | RestyleHint::MOVED);
                self.children_changed(parent, Some(node), next);
            }
            Change::Removed { parent, next } => {
                let next = next.filter(|&next| document.parent(next) == Some(parent));
                self.children_changed(parent, next, next);
            }
            Change::Text { node, was_empty } => {
                if let Some(parent) = document.parent(node).filter(|_| {
                    was_empty || document.text(node).is_some_and(|text| text.is_empty())
                }) {
                    self.fire(&Feature::Empty, parent);
                }
            }
            Change::Attribute { node, ref name, ref old } => {
                self.attribute_changed(node, name, old.as_deref().unwrap_or(""))
            }
            Change::State { node, changed } => {
                if changed.contains(rvst_core::ElementState::RIGHT_TO_LEFT) {
                    self.attribute_changed(node, &atom!("dir"), "");
                }
                changed.iter().for_each(|state| self.fire(&Feature::State(state), node))
            }
            Change::TopLayer { node } => self.table.mark(node, RestyleHint::CASCADE),
            Change::Shadow { host } => {
                let Some(root) = document.node(host).and_then(|host| host.shadow_root) else {
                    return;
                };
                if self.changed_hosts.insert(host) {
                    let inside = document
                        .children(host)
                        .chain(document.subtree(root))
                        .filter(|&id| document.element(id).is_some());
                    self.table.mark_all(inside.chain([host]), RestyleHint::SUBTREE);
                }
            }
        }
    }

    fn attribute_changed(&mut self, node: NodeId, name: &Atom, old: &str) {
        let Some(element) = self.document.element(node) else { return };
        if *name == atom!("class") {
            let before: smallvec::SmallVec<[Atom; 8]> =
                old.split_ascii_whitespace().map(Atom::from).collect();
            let gone = before.iter().filter(|class| !element.classes.contains(class));
            for class in gone.chain(element.classes.iter().filter(|class| !before.contains(class)))
            {
                self.fire(&Feature::Key(Key::Class(class.clone())), node);
            }
            let reads_attributes =
                |entry: &super::table::Styled| entry.base.uses.contains(Uses::ATTRIBUTES);
            if self.table.get(node).is_some_and(reads_attributes) {
                self.table.mark(node, RestyleHint::CASCADE);
            }
        } else {
            // These are seen by every element below; any other may be a hint or in `attr()`.
            let is_inherited = matches!(
                &**name,
                "lang" | "dir" | "contenteditable" | "exportparts" | "cellpadding" | "border"
            );
            self.table
                .mark(node, if is_inherited { RestyleHint::SUBTREE } else { RestyleHint::MATCH });
        }
        if *name == atom!("id") {
            for id in [Atom::from(old)].into_iter().chain(element.id.clone()) {
                self.fire(&Feature::Key(Key::Id(id)), node);
            }
        }
        let lower = name.to_ascii_lowercase();
        self.fire(&Feature::Key(Key::Attribute(lower)), node);
    }

    /// A child came or went. The elements before `first` and from `next` on were its neighbours.
    fn children_changed(&mut self, parent: NodeId, first: Option<NodeId>, next: Option<NodeId>) {
        let document = self.document;
        let Some(own) = document.node(parent) else { return };
        let before = first
            .and_then(|first| document.node(first))
            .map_or(own.last_child, |first| first.previous_sibling);
        let before = ElementRef::seek(document, before, |node| node.previous_sibling);
        let after = ElementRef::seek(document, next, |node| node.next_sibling);
        for neighbour in before.into_iter().chain(after) {
            self.fire(&Feature::Neighbours, neighbour.id);
        }
        if !self.changed_parents.insert(parent) {
            return;
        }
        self.fire(&Feature::Empty, parent);
        self.fire_on_children(&Feature::Siblings, parent);
        self.check_slots(parent);
        for child in document.children(parent).take_while(|_| self.counts_siblings) {
            if self.table.get(child).is_some_and(|entry| entry.base.uses.contains(Uses::SIBLINGS)) {
                self.table.mark(child, RestyleHint::CASCADE);
            }
        }
        for ancestor in successors(Some(parent), |&id| document.parent_or_host(id)) {
            if !self.changed_ancestors.insert(ancestor) {
                break;
            }
            self.fire(&Feature::Descendants, ancestor);
            self.fire_on_children(&Feature::Followers, ancestor);
        }
    }

    /// A slot that leaves hides what it showed, and one that is left empty shows its own children.
    fn check_slots(&mut self, parent: NodeId) {
        let document = self.document;
        let scope = self.table.get(parent).map_or(parent, |entry| entry.scope);
        let host = document.parent_or_host(scope).filter(|_| document.element(scope).is_none());
        let light = host.into_iter().flat_map(|host| document.children(host));
        let own = document
            .node(parent)
            .and_then(|node| node.shadow_root)
            .into_iter()
            .flat_map(|root| document.subtree(root));
        for node in light.chain(own).filter(|&id| document.element(id).is_some()) {
            if self.table.get(node).is_some() != document.flat_parent(node).is_some() {
                self.table.mark_all([node], RestyleHint::SUBTREE);
            }
        }
    }

    fn fire_on_children(&mut self, feature: &Feature, parent: NodeId) {
        if self.indexes.iter().any(|index| index.of(feature).is_some()) {
            self.document.children(parent).for_each(|child| self.fire(feature, child));
        }
    }

    /// Marks what depends on one feature of an element.
    fn fire(&mut self, feature: &Feature, node: NodeId) {
        let Some(element) = ElementRef::new(self.document, node) else { return };
        for at in 0..self.indexes.len() {
            let Some(guarded) = self.indexes[at].of(feature) else { continue };
            for dependency in guarded.for_element(element.element) {
                match &dependency.anchor {
                    None => self.reach(element, &dependency.reach),
                    Some(Anchor::Has { key, siblings }) => {
                        self.reach_anchors(element, dependency, key, *siblings)
                    }
                    Some(Anchor::Anywhere) => {
                        self.table.mark_all(self.document.root_element(), RestyleHint::SUBTREE)
                    }
                }
            }
        }
    }

    fn reach_anchors(
        &mut self,
        changed: ElementRef<'a>,
        dependency: &'a Dependency,
        key: &Option<Key>,
        siblings: bool,
    ) {
        let document = self.document;
        for parent in
            successors(document.parent_or_host(changed.id), |&id| document.parent_or_host(id))
        {
            if !self.reached_anchors.insert((parent, dependency)) {
                break;
            }
            let beside = siblings.then(|| document.children(parent)).into_iter().flatten();
            for anchor in beside.chain([parent]).filter_map(|id| ElementRef::new(document, id)) {
                if key.as_ref().is_none_or(|key| key.is_on(anchor.element)) {
                    self.reach(anchor, &dependency.reach);
                }
            }
        }
    }

    fn reach(&mut self, from: ElementRef<'a>, reach: &'a Reach) {
        let document = self.document;
        match (reach.across, from.node.parent) {
            (0, _) => self.arrive(from, reach),
            (ALL_SIBLINGS, Some(parent)) => {
                if self.reached_children.insert((parent, reach)) {
                    document
                        .children(parent)
                        .filter_map(|id| ElementRef::new(document, id))
                        .for_each(|each| self.arrive(each, reach));
                }
            }
            (count, _) => {
                let following =
                    successors(from.next_sibling_element(), ElementRef::next_sibling_element);
                following.take(count.into()).for_each(|each| self.arrive(each, reach));
            }
        }
    }

    fn arrive(&mut self, at: ElementRef, reach: &Reach) {
        match &reach.subject {
            Some(key) if reach.down => {
                let keys = self.below.entry(at.id).or_default();
                if !keys.contains(key) {
                    keys.push(key.clone());
                }
            }
            Some(key) if !key.is_on(at.element) => {}
            _ => self
                .table
                .mark(at.id, if reach.down { RestyleHint::SUBTREE } else { RestyleHint::MATCH }),
        }
    }
}
