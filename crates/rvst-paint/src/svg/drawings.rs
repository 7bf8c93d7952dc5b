//! Keeps the graphics of a document's `svg` elements, and marks those that a change touches.

use std::iter::successors;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{NodeId, Size};
use rvst_style::{Damage, Restyled, StyleEngine};
use rvst_tree::{Atom, Change, Document, Journal, Namespace, atom};

use super::Graphic;
use super::shapes::PathCache;
use crate::images::Picture;

/// How many elements one pass may read, since a few nested references can ask for billions.
const BUDGET: u32 = 1_000_000;

/// How much of a graphic is out of date. Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stale {
    /// Its own attributes and style, or some of its children.
    #[default]
    Itself,
    /// Which children it has.
    Children,
    /// All inside it.
    Subtree,
}

#[derive(Default)]
pub(super) struct Mark {
    pub stale: Stale,
    /// Its children that are marked.
    pub below: Vec<NodeId>,
}

pub(super) type Marks = FxHashMap<NodeId, Mark>;

pub(super) struct Drawing {
    pub size: Size,
    pub root: Rc<Graphic>,
    pub marks: Marks,
}

/// Which graphics were made or painted from which other elements. A change ends the entries
/// that it touches, and they come back when their graphics are next made or painted.
#[derive(Default)]
struct Dependencies {
    users: FxHashMap<Atom, FxHashSet<NodeId>>,
    /// The id by which each element was found.
    targets: FxHashMap<NodeId, Atom>,
    /// The ancestors of targets that have no style, and so hear of no change to it.
    hiding: FxHashSet<NodeId>,
}

/// The graphics of one document.
#[derive(Default)]
pub struct Drawings {
    pub(super) roots: FxHashMap<NodeId, Drawing>,
    dependencies: Dependencies,
    sheet_generation: u64,
    /// The references being followed, by which a cycle is found.
    pub(super) following: Vec<NodeId>,
    /// The element for whose graphic they are followed.
    pub(super) user: Option<NodeId>,
    spent: u32,
    pub(super) paths: PathCache,
    /// Whether the document is a picture's and not the page's.
    pub(crate) is_file: bool,
    /// How many files are being drawn, one inside the other.
    pub(crate) nesting: u8,
    /// The pictures that are inside the file.
    pub(super) pictures: FxHashMap<NodeId, Option<Picture>>,
    /// How many times an element has been read.
    pub built: u64,
    /// How many times a graphic has been put in a display list.
    pub painted: u64,
}

/// A node, and then the SVG elements that draw it, up to the outermost.
pub(super) fn lineage(document: &Document, node: NodeId) -> impl Iterator<Item = NodeId> {
    let draws = |&parent: &NodeId| {
        document.element(parent).is_some_and(|element| {
            element.namespace == Namespace::Svg && element.name != atom!("foreignObject")
        })
    };
    successors(Some(node), move |&each| document.parent(each).filter(draws))
}

impl Drawings {
    /// An empty store for a picture's document.
    pub(crate) fn of_file() -> Self {
        Self { is_file: true, ..Self::default() }
    }

    /// Drops every graphic, as when fonts have changed.
    pub fn clear(&mut self) {
        (self.roots, self.dependencies, self.following) = Default::default();
    }

    /// Whether something that is drawn refers to an element in this hidden one.
    pub fn shows_part_of(&self, hidden: NodeId) -> bool {
        self.dependencies.hiding.contains(&hidden)
    }

    /// Starts a pass over a drawing, unless it is a part of another.
    pub(crate) fn begin(&mut self) {
        if self.following.is_empty() {
            self.spent = 0;
        }
    }

    /// Counts one element, unless there have been too many.
    pub(super) fn spend(&mut self) -> Option<()> {
        (self.spent < BUDGET).then(|| self.spent += 1)
    }

    /// Records that the current user has looked for an id, and what it found.
    pub(super) fn depend(
        &mut self,
        document: &Document,
        styles: &StyleEngine,
        id: Atom,
        found: Option<NodeId>,
    ) {
        let Dependencies { users, targets, hiding } = &mut self.dependencies;
        users.entry(id.clone()).or_default().extend(self.user);
        if let Some(target) = found
            && targets.insert(target, id).is_none()
            && styles.style(target).is_none()
        {
            hiding.extend(successors(Some(target), |&each| document.parent_or_host(each)));
        }
    }

    /// Takes in what one run of the style pass read and changed. Returns whether the rules have
    /// changed, which may show in a `use` and in no element's own style.
    pub fn note(
        &mut self,
        document: &Document,
        styles: &StyleEngine,
        journal: &Journal,
        restyled: &[Restyled],
    ) -> bool {
        let generation = std::mem::replace(&mut self.sheet_generation, styles.sheet_generation());
        let has_new_rules = generation != self.sheet_generation;
        if self.roots.is_empty() {
            self.clear();
            return has_new_rules;
        }
        for node in &journal.dropped {
            self.roots.remove(node);
            self.release(document, *node);
        }
        let mut reveals = has_new_rules;
        for change in &journal.changes {
            self.note_change(document, change);
            if let Change::Attribute { node, .. }
            | Change::State { node, .. }
            | Change::Inserted { node } = change
            {
                reveals |= self.dependencies.hiding.contains(node);
            }
        }
        for each in restyled {
            let stale = if each.damage == Damage::Rebuild { Stale::Subtree } else { Stale::Itself };
            self.touch(document, each.node, stale);
            reveals |= self.dependencies.hiding.contains(&each.node);
        }
        if reveals {
            let users = std::mem::take(&mut self.dependencies).users.into_values().flatten();
            users.for_each(|user| self.mark(document, user, Stale::Itself));
        }
        // What is hidden has no styles, and so would miss changes to them.
        if restyled.iter().any(|each| each.damage == Damage::Rebuild) {
            self.roots.retain(|&root, _| styles.style(root).is_some());
        }
        has_new_rules
    }

    /// Call it when an element has got another picture.
    pub fn picture_changed(&mut self, document: &Document, node: NodeId) {
        self.touch(document, node, Stale::Itself);
    }

    fn note_change(&mut self, document: &Document, change: &Change) {
        match change {
            Change::Inserted { node } => {
                self.roots.remove(node);
                self.touch(document, *node, Stale::Subtree);
                if let Some(parent) = document.parent(*node) {
                    self.touch(document, parent, Stale::Children);
                }
                if !self.dependencies.users.is_empty() {
                    document.subtree(*node).for_each(|each| self.claim_id(document, each));
                }
            }
            Change::Removed { parent, .. } => self.touch(document, *parent, Stale::Children),
            Change::Text { node, .. } => self.touch(document, *node, Stale::Itself),
            Change::Attribute { node, name, .. } => {
                self.touch(document, *node, Stale::Itself);
                if *name == atom!("id") {
                    self.claim_id(document, *node);
                }
            }
            Change::State { node, .. } => {
                // A copy in a `use` may look different where the original does not.
                lineage(document, *node).for_each(|each| self.release(document, each));
            }
            Change::Shadow { .. } | Change::TopLayer { .. } => {}
        }
    }

    fn touch(&mut self, document: &Document, node: NodeId, stale: Stale) {
        self.mark(document, node, stale);
        lineage(document, node).for_each(|each| self.release(document, each));
    }

    /// Marks what refers to an element.
    fn release(&mut self, document: &Document, node: NodeId) {
        if let Some(id) = self.dependencies.targets.remove(&node) {
            self.mark_users(document, &id);
        }
    }

    /// Marks what may now find this element in place of another, or of none.
    fn claim_id(&mut self, document: &Document, node: NodeId) {
        if let Some(id) = document.element(node).and_then(|element| element.id.as_ref()) {
            self.mark_users(document, id);
        }
    }

    fn mark_users(&mut self, document: &Document, id: &Atom) {
        for user in self.dependencies.users.remove(id).unwrap_or_default() {
            self.mark(document, user, Stale::Itself);
        }
    }

    fn mark(&mut self, document: &Document, node: NodeId, stale: Stale) {
        let root = lineage(document, node).last().unwrap_or(node);
        let Some(Drawing { marks, .. }) = self.roots.get_mut(&root) else { return };
        let mut child = None;
        for each in lineage(document, node) {
            let was_marked = marks.contains_key(&each);
            let mark = marks.entry(each).or_default();
            match child.replace(each) {
                Some(child) => mark.below.push(child),
                None => mark.stale = mark.stale.max(stale),
            }
            if was_marked {
                break;
            }
        }
    }
}
