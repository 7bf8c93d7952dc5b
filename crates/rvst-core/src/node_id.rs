//! Node ids, and the dense table in which each pass keeps what it knows about nodes.

use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};

/// Names a connected node. The bridge hands ids out densely and reuses those of removed nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(transparent)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    /// The document node, which always exists.
    pub const DOCUMENT: Self = Self(NonZeroU32::MIN);

    /// Reads an id from the wire, where zero means "no node".
    #[inline]
    pub fn new(raw: u32) -> Option<Self> {
        NonZeroU32::new(raw).map(Self)
    }

    /// The id as the bridge knows it.
    #[inline]
    pub fn get(self) -> u32 {
        self.0.get()
    }

    /// The id as an index into a dense table.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize
    }
}

/// A table from node to value that is a plain vector underneath.
#[derive(Clone, Debug)]
pub struct NodeMap<T>(Vec<Option<T>>);

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> NodeMap<T> {
    /// The node's value.
    #[inline]
    pub fn get(&self, id: NodeId) -> Option<&T> {
        self.0.get(id.index())?.as_ref()
    }

    /// The node's value, for changing.
    #[inline]
    pub fn get_mut(&mut self, id: NodeId) -> Option<&mut T> {
        self.0.get_mut(id.index())?.as_mut()
    }

    /// The node's value, made on first use.
    #[inline]
    pub fn get_or_insert_with(&mut self, id: NodeId, make: impl FnOnce() -> T) -> &mut T {
        self.slot(id).get_or_insert_with(make)
    }

    /// Sets the node's value and returns the one that it had.
    #[inline]
    pub fn insert(&mut self, id: NodeId, value: T) -> Option<T> {
        self.slot(id).replace(value)
    }

    /// Takes the node's value out.
    #[inline]
    pub fn remove(&mut self, id: NodeId) -> Option<T> {
        self.0.get_mut(id.index())?.take()
    }

    /// Every entry, in the order of ids.
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &T)> {
        (0..).zip(&self.0).filter_map(|(raw, value)| Some((NodeId::new(raw)?, value.as_ref()?)))
    }

    #[inline]
    fn slot(&mut self, id: NodeId) -> &mut Option<T> {
        if id.index() >= self.0.len() {
            self.0.resize_with(id.index() + 1, || None);
        }
        &mut self.0[id.index()]
    }
}
