//! Reading the mirrored document, as a DOM tree and as a flat tree.

use std::iter::successors;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId, NodeMap};

use crate::ids::IdIndex;
use crate::svg_index::SvgIndex;
use crate::templates::{LastClassed, Template};
use crate::{Atom, Element, Journal, Node, NodeKind};

/// The connected nodes of the bridge's document.
pub struct Document {
    pub(crate) nodes: NodeMap<Node>,
    pub(crate) count: usize,
    pub(crate) next_serial: u32,
    pub(crate) dropped_count: u64,
    pub(crate) ids: IdIndex,
    pub(crate) svg: SvgIndex,
    pub(crate) last_classed: LastClassed,
    /// Nodes from this serial on were made since the journal was last taken.
    pub(crate) first_new_serial: u32,
    pub(crate) names: Vec<Atom>,
    pub(crate) templates: FxHashMap<u32, Rc<Template>>,
    pub(crate) assigned_nodes: FxHashMap<NodeId, Vec<NodeId>>,
    pub(crate) assigned_slots: FxHashMap<NodeId, NodeId>,
    pub(crate) top_layer: Vec<NodeId>,
    pub(crate) journal: Journal,
}

impl Default for Document {
    fn default() -> Self {
        let mut document = Self {
            nodes: NodeMap::default(),
            count: 0,
            next_serial: 1,
            dropped_count: 0,
            ids: IdIndex::default(),
            svg: SvgIndex::default(),
            last_classed: LastClassed::default(),
            first_new_serial: 2,
            names: Vec::new(),
            templates: FxHashMap::default(),
            assigned_nodes: FxHashMap::default(),
            assigned_slots: FxHashMap::default(),
            top_layer: Vec::new(),
            journal: Journal::default(),
        };
        document.store(NodeId::DOCUMENT, NodeKind::Document);
        document
    }
}

impl Document {
    /// The node, if it is connected.
    #[inline]
    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id)
    }

    /// How many nodes there are, the document included.
    pub fn node_count(&self) -> usize {
        self.count
    }

    /// How many nodes have been dropped so far.
    pub fn nodes_dropped(&self) -> u64 {
        self.dropped_count
    }

    /// The node's name and attributes, if it is an element.
    #[inline]
    pub fn element(&self, id: NodeId) -> Option<&Rc<Element>> {
        match &self.node(id)?.kind {
            NodeKind::Element(element) => Some(element),
            _ => None,
        }
    }

    /// The node's data, if it is text.
    #[inline]
    pub fn text(&self, id: NodeId) -> Option<&Rc<str>> {
        match &self.node(id)?.kind {
            NodeKind::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The element's state bits.
    #[inline]
    pub fn state(&self, id: NodeId) -> ElementState {
        self.node(id).map_or(ElementState::empty(), |node| node.state)
    }

    /// The `html` element.
    pub fn root_element(&self) -> Option<NodeId> {
        self.children(NodeId::DOCUMENT).find(|&id| self.element(id).is_some())
    }

    /// The `body` element.
    pub fn body(&self) -> Option<NodeId> {
        let is_body = |element: &Rc<Element>| element.is_html(&crate::atom!("body"));
        self.children(self.root_element()?).find(|&id| self.element(id).is_some_and(is_body))
    }

    /// The parent in the DOM tree.
    #[inline]
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.node(id)?.parent
    }

    /// The parent, or for a shadow root its host.
    #[inline]
    pub fn parent_or_host(&self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id)?;
        match node.kind {
            NodeKind::ShadowRoot { host, .. } => Some(host),
            _ => node.parent,
        }
    }

    /// The children in the DOM tree.
    #[inline]
    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.siblings_from(self.node(id).and_then(|node| node.first_child))
    }

    /// The node and its DOM descendants in tree order, without shadow trees.
    pub fn subtree(&self, root: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        successors(self.node(root).map(|_| root), move |&id| {
            self.node(id)?.first_child.or_else(|| {
                successors(Some(id), |&id| self.parent(id))
                    .take_while(|&id| id != root)
                    .find_map(|id| self.node(id)?.next_sibling)
            })
        })
    }

    /// The document or shadow root that the node is in.
    pub fn tree_root(&self, id: NodeId) -> NodeId {
        successors(Some(id), |&id| self.parent(id)).last().unwrap_or(id)
    }

    /// The children in the flat tree: a host's shadow content, or what a slot was assigned.
    #[inline]
    pub fn flat_children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let assigned = self.assigned_nodes(id);
        let owner = self.node(id).and_then(|node| node.shadow_root).unwrap_or(id);
        let first = self.node(owner).filter(|_| assigned.is_empty()).and_then(|n| n.first_child);
        assigned.iter().copied().chain(self.siblings_from(first))
    }

    /// The parent in the flat tree; none for a node that no slot shows.
    #[inline]
    pub fn flat_parent(&self, id: NodeId) -> Option<NodeId> {
        let parent_id = self.parent(id)?;
        let parent = self.node(parent_id)?;
        match parent.kind {
            NodeKind::ShadowRoot { host, .. } => Some(host),
            _ if parent.shadow_root.is_some() => self.assigned_slot(id),
            _ if !self.assigned_nodes(parent_id).is_empty() => None,
            _ => Some(parent_id),
        }
    }

    /// The nodes that a slot shows in place of its own children.
    #[inline]
    pub fn assigned_nodes(&self, slot: NodeId) -> &[NodeId] {
        self.assigned_nodes.get(&slot).map_or(&[], Vec::as_slice)
    }

    /// The slot that shows this child of a shadow host.
    #[inline]
    pub fn assigned_slot(&self, id: NodeId) -> Option<NodeId> {
        self.assigned_slots.get(&id).copied()
    }

    /// The elements of the top layer, lowest first.
    pub fn top_layer(&self) -> &[NodeId] {
        &self.top_layer
    }

    /// Hands over what changed since the last call.
    pub fn take_journal(&mut self) -> Journal {
        self.first_new_serial = self.next_serial;
        std::mem::take(&mut self.journal)
    }

    #[inline]
    fn siblings_from(&self, first: Option<NodeId>) -> impl Iterator<Item = NodeId> + '_ {
        successors(first, |&id| self.node(id)?.next_sibling)
    }
}
