//! Applies ops to the document. A buffer that breaks the rules is refused, never trusted.

use std::iter::successors;
use std::rc::Rc;

use rvst_core::ops::{DecodeError, Op, Reader};
use rvst_core::{ElementState, NodeId};

use crate::{Atom, Change, Document, Element, Namespace, Node, NodeKind, atom};

/// The most nodes that may be connected at once.
pub const MAX_NODES: u32 = 4_000_000;
/// How deep the passes follow the flat tree. What lies deeper gets no style and no box.
pub const MAX_DEPTH: usize = 1024;

/// Why an op was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum TreeError {
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("node {} is missing or of the wrong kind", .0.get())]
    BadNode(NodeId),
    #[error("node id {0} is not free")]
    IdInUse(u32),
    #[error("name {0} is not defined")]
    BadName(u32),
    #[error("template {0} is not defined or has another size")]
    BadTemplate(u32),
    #[error("the document has more than {MAX_NODES} nodes")]
    TooManyNodes,
}

impl Document {
    /// Applies one flush and reports its first bad op. The others apply, so that one op which a
    /// stack overflow kept from being written does not cost the rest of the page.
    pub fn apply_buffer(&mut self, words: &[u32], text: &str) -> Result<(), TreeError> {
        let mut outcome = Ok(());
        for op in Reader::new(words, text) {
            outcome = outcome.and(self.apply(op?));
        }
        outcome
    }

    /// Applies one op.
    pub fn apply(&mut self, op: Op<'_>) -> Result<(), TreeError> {
        match op {
            Op::DefineName { name, text } => self.define_name(name, text),
            Op::CreateElement { id, parent, before, namespace, name } => {
                let namespace = Namespace::from_code(namespace);
                let element = Element::new(self.name(name)?, namespace);
                self.create(id, parent, before, NodeKind::Element(Rc::new(element)))
            }
            Op::CreateText { id, parent, before, text } => {
                self.create(id, parent, before, NodeKind::Text(text.into()))
            }
            Op::Move { id, parent, before } => self.move_node(id, parent, before),
            Op::Remove { id } => self.remove(id),
            Op::RemoveChildren { id } => self.remove_children(id),
            Op::SetText { id, text } => self.set_text(id, text),
            Op::SetAttribute { id, name, value } => self.set_attribute(id, name, Some(value)),
            Op::RemoveAttribute { id, name } => self.set_attribute(id, name, None),
            Op::SetState { id, state } => self.set_state(id, ElementState::from_bits_retain(state)),
            Op::AttachShadow { id, host, user_agent } => {
                self.attach_shadow(id, host, user_agent != 0)
            }
            Op::AssignSlot { slot, nodes } => self.assign_slot(slot, nodes),
            Op::SetTopLayer { nodes } => {
                self.set_top_layer(nodes);
                Ok(())
            }
            Op::SaveTemplate { template, root } => self.save_template(template, root),
            Op::Instantiate { template, parent, before, ids } => {
                self.instantiate(template, parent, before, ids)
            }
            Op::DropTemplate { template } => {
                self.templates.remove(&template).map(drop).ok_or(TreeError::BadTemplate(template))
            }
        }
    }

    fn define_name(&mut self, index: u32, text: &str) -> Result<(), TreeError> {
        if index as usize == self.names.len() {
            self.names.push(text.into());
        } else {
            *self.names.get_mut(index as usize).ok_or(TreeError::BadName(index))? = text.into();
        }
        Ok(())
    }

    fn name(&self, index: u32) -> Result<Atom, TreeError> {
        self.names.get(index as usize).cloned().ok_or(TreeError::BadName(index))
    }

    fn node_mut(&mut self, id: NodeId) -> Result<&mut Node, TreeError> {
        self.nodes.get_mut(id).ok_or(TreeError::BadNode(id))
    }

    /// Journals a change unless its node is new, in which case the passes will see it whole.
    pub(crate) fn record(&mut self, about: NodeId, change: Change) {
        if self.node(about).is_some_and(|node| node.serial < self.first_new_serial) {
            self.journal.changes.push(change);
        }
    }

    pub(crate) fn free_id(&self, raw: u32) -> Result<NodeId, TreeError> {
        if raw > MAX_NODES {
            return Err(TreeError::TooManyNodes);
        }
        NodeId::new(raw).filter(|&id| self.node(id).is_none()).ok_or(TreeError::IdInUse(raw))
    }

    pub(crate) fn store(&mut self, id: NodeId, kind: NodeKind) -> &mut Node {
        let serial = self.next_serial;
        self.next_serial = serial.saturating_add(1);
        self.count += 1;
        self.ids.add(kind.id(), id);
        self.svg.set_for(&kind).map(|set| set.insert(id));
        self.nodes.get_or_insert_with(id, || Node {
            kind,
            parent: None,
            first_child: None,
            last_child: None,
            previous_sibling: None,
            next_sibling: None,
            shadow_root: None,
            state: ElementState::empty(),
            serial,
        })
    }

    pub(crate) fn check_place(
        &self,
        parent: NodeId,
        before: Option<NodeId>,
    ) -> Result<(), TreeError> {
        if self.node(parent).is_none_or(|node| matches!(node.kind, NodeKind::Text(_))) {
            return Err(TreeError::BadNode(parent));
        }
        match before {
            Some(before) if self.parent(before) != Some(parent) => Err(TreeError::BadNode(before)),
            _ => Ok(()),
        }
    }

    pub(crate) fn link(
        &mut self,
        id: NodeId,
        parent: NodeId,
        before: Option<NodeId>,
    ) -> Result<(), TreeError> {
        let previous = match before {
            Some(before) => self.node_mut(before)?.previous_sibling.replace(id),
            None => self.node_mut(parent)?.last_child.replace(id),
        };
        match previous {
            Some(previous) => self.node_mut(previous)?.next_sibling = Some(id),
            None => self.node_mut(parent)?.first_child = Some(id),
        }
        let node = self.node_mut(id)?;
        (node.parent, node.previous_sibling, node.next_sibling) = (Some(parent), previous, before);
        Ok(())
    }

    fn unlink(&mut self, id: NodeId) -> Result<(), TreeError> {
        let node = self.node_mut(id)?;
        let parent = node.parent.take().ok_or(TreeError::BadNode(id))?;
        let (previous, next) = (node.previous_sibling.take(), node.next_sibling.take());
        match previous {
            Some(previous) => self.node_mut(previous)?.next_sibling = next,
            None => self.node_mut(parent)?.first_child = next,
        }
        match next {
            Some(next) => self.node_mut(next)?.previous_sibling = previous,
            None => self.node_mut(parent)?.last_child = previous,
        }
        self.unassign(id);
        self.record(parent, Change::Removed { parent, next });
        Ok(())
    }

    fn create(
        &mut self,
        id: NodeId,
        parent: Option<NodeId>,
        before: Option<NodeId>,
        kind: NodeKind,
    ) -> Result<(), TreeError> {
        self.free_id(id.get())?;
        parent.map_or(Ok(()), |parent| self.check_place(parent, before))?;
        self.store(id, kind);
        if let Some(parent) = parent {
            self.link(id, parent, before)?;
            self.record(parent, Change::Inserted { node: id });
        }
        Ok(())
    }

    fn move_node(
        &mut self,
        id: NodeId,
        parent: NodeId,
        before: Option<NodeId>,
    ) -> Result<(), TreeError> {
        self.check_place(parent, before)?;
        let mut ancestors = successors(Some(parent), |&each| self.parent_or_host(each));
        if before == Some(id) || ancestors.any(|each| each == id) {
            return Err(TreeError::BadNode(id));
        }
        let has_slots = !self.assigned_nodes.is_empty();
        let left = has_slots.then(|| self.tree_root(id)).filter(|&it| it != self.tree_root(parent));
        self.unlink(id)?;
        self.link(id, parent, before)?;
        if let Some(host) = left.and_then(|root| self.parent_or_host(root)) {
            self.clear_slots_in(id, host);
        }
        // Even under a new parent: the passes hold stale data for a node that they have seen.
        self.journal.changes.push(Change::Inserted { node: id });
        Ok(())
    }

    fn remove(&mut self, id: NodeId) -> Result<(), TreeError> {
        self.unlink(id)?;
        self.drop_subtrees(vec![id]);
        Ok(())
    }

    fn remove_children(&mut self, id: NodeId) -> Result<(), TreeError> {
        let children = self.children(id).collect();
        let node = self.node_mut(id)?;
        (node.first_child, node.last_child) = (None, None);
        self.drop_subtrees(children);
        self.record(id, Change::Removed { parent: id, next: None });
        Ok(())
    }

    pub(crate) fn drop_subtrees(&mut self, mut pending: Vec<NodeId>) {
        while let Some(id) = pending.pop() {
            pending.extend(self.children(id));
            let Some(node) = self.nodes.remove(id) else { continue };
            pending.extend(node.shadow_root);
            self.ids.remove(node.kind.id(), id);
            self.svg.set_for(&node.kind).map(|set| set.remove(&id));
            self.count -= 1;
            self.dropped_count += 1;
            self.journal.dropped.push(id);
            if !self.assigned_nodes.is_empty() {
                self.unassign(id);
                self.clear_slot(id);
            }
        }
        self.top_layer.retain(|&id| self.nodes.get(id).is_some());
    }

    fn set_text(&mut self, id: NodeId, text: &str) -> Result<(), TreeError> {
        let NodeKind::Text(data) = &mut self.node_mut(id)?.kind else {
            return Err(TreeError::BadNode(id));
        };
        if **data != *text {
            let was_empty = std::mem::replace(data, text.into()).is_empty();
            self.record(id, Change::Text { node: id, was_empty });
        }
        Ok(())
    }

    fn set_attribute(
        &mut self,
        id: NodeId,
        name: u32,
        value: Option<&str>,
    ) -> Result<(), TreeError> {
        self.write_attribute(id, self.name(name)?, value)
    }

    /// Sets or removes an attribute in this copy alone, as SMIL does. Script does not see it.
    pub fn write_attribute(
        &mut self,
        id: NodeId,
        name: Atom,
        value: Option<&str>,
    ) -> Result<(), TreeError> {
        let Some(Node { kind: NodeKind::Element(element), .. }) = self.nodes.get_mut(id) else {
            return Err(TreeError::BadNode(id));
        };
        if element.attribute(&name) == value {
            return Ok(());
        }
        let old = if name == atom!("class") && Rc::strong_count(element) > 1 {
            self.last_classed.set(element, value)
        } else if name == atom!("id") {
            self.ids.remove(element.id.as_ref(), id);
            let old = Rc::make_mut(element).replace_attribute(&name, value);
            self.ids.add(element.id.as_ref(), id);
            old
        } else {
            Rc::make_mut(element).replace_attribute(&name, value)
        };
        self.record(id, Change::Attribute { node: id, name, old });
        Ok(())
    }

    fn set_state(&mut self, id: NodeId, state: ElementState) -> Result<(), TreeError> {
        self.set_states_among(id, !ElementState::SCROLL_MARKER, state)
    }

    /// Says where a link stands in its `scroll-target-group`. Returns whether that is news.
    pub fn mark_scroll_target(&mut self, link: NodeId, state: ElementState) -> bool {
        self.state(link) & ElementState::SCROLL_MARKER != state
            && self.set_states_among(link, ElementState::SCROLL_MARKER, state).is_ok()
    }

    fn set_states_among(
        &mut self,
        id: NodeId,
        among: ElementState,
        state: ElementState,
    ) -> Result<(), TreeError> {
        let own = &mut self.node_mut(id)?.state;
        let changed = (*own ^ state) & among;
        *own ^= changed;
        if !changed.is_empty() {
            self.record(id, Change::State { node: id, changed });
        }
        Ok(())
    }

    fn attach_shadow(
        &mut self,
        id: NodeId,
        host: NodeId,
        user_agent: bool,
    ) -> Result<(), TreeError> {
        self.free_id(id.get())?;
        self.element(host).ok_or(TreeError::BadNode(host))?;
        let replaced = self.node_mut(host)?.shadow_root.replace(id);
        self.drop_subtrees(replaced.into_iter().collect());
        self.store(id, NodeKind::ShadowRoot { host, user_agent });
        self.record(host, Change::Shadow { host });
        Ok(())
    }

    fn assign_slot(&mut self, slot: NodeId, nodes: &[u32]) -> Result<(), TreeError> {
        let host = self.parent_or_host(self.tree_root(slot)).ok_or(TreeError::BadNode(slot))?;
        self.clear_slot(slot);
        for id in nodes.iter().copied().filter_map(NodeId::new) {
            if self.parent(id) != Some(host) {
                return Err(TreeError::BadNode(id));
            }
            self.unassign(id);
            self.assigned_slots.insert(id, slot);
            self.assigned_nodes.entry(slot).or_default().push(id);
        }
        self.record(host, Change::Shadow { host });
        Ok(())
    }

    /// A slot that has left a host's shadow tree shows its children no more. It may even be inside
    /// one of them now, which would make the flat tree a cycle.
    fn clear_slots_in(&mut self, moved: NodeId, host: NodeId) {
        let is_filled = |&slot: &NodeId| self.assigned_nodes.contains_key(&slot);
        for slot in self.subtree(moved).filter(is_filled).collect::<Vec<_>>() {
            self.clear_slot(slot);
            self.record(host, Change::Shadow { host });
        }
    }

    fn clear_slot(&mut self, slot: NodeId) {
        for id in self.assigned_nodes.remove(&slot).unwrap_or_default() {
            self.assigned_slots.remove(&id);
        }
    }

    fn unassign(&mut self, id: NodeId) {
        let slot = self.assigned_slots.remove(&id);
        if let Some(nodes) = slot.and_then(|slot| self.assigned_nodes.get_mut(&slot)) {
            nodes.retain(|&each| each != id);
        }
    }

    fn set_top_layer(&mut self, nodes: &[u32]) {
        let ids = nodes.iter().copied().filter_map(NodeId::new);
        // It is an ordered set: layout makes a box for each entry.
        let mut seen = rustc_hash::FxHashSet::default();
        let ids = ids.filter(|&id| self.element(id).is_some() && seen.insert(id)).collect();
        let old = std::mem::replace(&mut self.top_layer, ids);
        let kept = old.iter().zip(&self.top_layer).take_while(|(old, new)| old == new).count();
        for &node in old[kept..].iter().chain(&self.top_layer[kept..]) {
            self.journal.changes.push(Change::TopLayer { node });
        }
    }
}
